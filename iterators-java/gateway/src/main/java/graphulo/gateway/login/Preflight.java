package graphulo.gateway.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;

/**
 * A look at ZooKeeper before Accumulo's client is used. That would wait over a minute for one that
 * is out of reach, and for ever for servers of a version that it cannot talk to.
 */
public final class Preflight {
  private static final int WAIT_SECONDS = 6;
  private static final int SESSION_MILLIS = 4000;
  private static final String SUPPORTED = "Graphulo needs Accumulo 2.1 or 3.0.";

  private Preflight() {}

  public static void check(Location location) throws IOException, InterruptedException {
    String hosts = location.get("instance.zookeepers", "");
    CountDownLatch connected = new CountDownLatch(1);
    Watcher watcher =
        event -> {
          if (event.getState() == Watcher.Event.KeeperState.SyncConnected) {
            connected.countDown();
          }
        };
    try {
      ZooKeeper zooKeeper = new ZooKeeper(hosts, SESSION_MILLIS, watcher);
      try {
        if (!connected.await(WAIT_SECONDS, TimeUnit.SECONDS)) {
          throw location.notFound(
              "ZooKeeper at " + hosts + " did not answer in " + WAIT_SECONDS + " seconds");
        }
        checkVersion(zooKeeper, root(zooKeeper, location));
      } finally {
        zooKeeper.close();
      }
    } catch (KeeperException | IllegalArgumentException e) {
      throw location.notFound(e.getMessage());
    }
  }

  private static String root(ZooKeeper zooKeeper, Location location)
      throws IOException, KeeperException, InterruptedException {
    String name = "/accumulo/instances/" + location.instance();
    if (zooKeeper.exists(name, false) == null) {
      throw location.notFound("ZooKeeper knows no instance named " + location.instance());
    }
    return "/accumulo/" + new String(zooKeeper.getData(name, false, null), UTF_8);
  }

  /** ZooKeeper holds no version number, but each version keeps its servers' locks differently. */
  private static void checkVersion(ZooKeeper zooKeeper, String root)
      throws IOException, KeeperException, InterruptedException {
    List<String> parts = zooKeeper.getChildren(root, false);
    if (parts.contains("masters") && !parts.contains("managers")) {
      throw new IOException("this cluster runs Accumulo 2.0 or 1.x. " + SUPPORTED);
    }
    for (String server : children(zooKeeper, root + "/tservers")) {
      String path = root + "/tservers/" + server;
      if (!server.contains(":")) {
        throw new IOException("this cluster runs Accumulo 4.0 or later. " + SUPPORTED);
      }
      for (String lock : children(zooKeeper, path)) {
        try {
          byte[] data = zooKeeper.getData(path + "/" + lock, false, null);
          if (data != null && data.length > 0) {
            requireClientOf(data[0] == '{' ? "3" : "2");
            return;
          }
        } catch (KeeperException.NoNodeException gone) {
          // That server has just stopped.
        }
      }
    }
  }

  private static List<String> children(ZooKeeper zooKeeper, String path)
      throws KeeperException, InterruptedException {
    try {
      return zooKeeper.getChildren(path, false);
    } catch (KeeperException.NoNodeException e) {
      return List.of();
    }
  }

  private static void requireClientOf(String major) throws IOException {
    String client = Accumulo.class.getPackage().getImplementationVersion();
    if (client != null && !client.startsWith(major + ".")) {
      throw new IOException(
          String.format(
              "this cluster runs Accumulo %s, and the client jars of %s cannot talk to it. Set"
                  + " ACCUMULO_HOME to a copy of the cluster's Accumulo, or GRAPHULO_CLASSPATH to"
                  + " its jars.",
              major.equals("3") ? "3.0" : "2.1", client));
    }
  }
}
