package graphulo.embedded;

import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.server.init.Initialize;
import org.apache.zookeeper.server.PurgeTxnLog;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** ZooKeeper, followed on the first start by Accumulo's initialization. */
public final class ZooKeeperMain {
  private static final String HOST = System.getProperty("graphulo.zookeeper.bind", "127.0.0.1");
  private static final int TICK_MILLIS = 2_000;
  private static final int MAX_SESSION_MILLIS = 300_000;
  private static final int UNLIMITED_CONNECTIONS = 0;
  private static final int SNAPSHOTS_KEPT = 3;

  private static final long FULL_BYTES = 4 << 20;
  private static final int ENOSPC = 28;

  private ZooKeeperMain() {}

  /**
   * Takes the data directory, the port and a file to create when ready. A fourth argument asks for
   * initialization, and names the client properties that hold the instance name and root password.
   */
  public static void main(String[] args) throws IOException, InterruptedException {
    File directory = new File(args[0]);
    serve(directory, Integer.parseInt(args[1]));
    if (args.length > 3) {
      initialize(args[3]);
    }
    Files.createFile(Path.of(args[2]));
    purge(directory);
    Thread.currentThread().join();
  }

  public static void serve(File directory, int port) throws IOException, InterruptedException {
    ZooKeeperServer server =
        new ZooKeeperServer(directory, directory, TICK_MILLIS) {
          /** Once it has lost a thread, as to a full disk, it would leave every client waiting. */
          @Override
          protected void setState(State state) {
            if (state == State.ERROR) {
              Runtime.getRuntime().halt(directory.getUsableSpace() < FULL_BYTES ? ENOSPC : 1);
            }
            super.setState(state);
          }
        };
    server.setMaxSessionTimeout(MAX_SESSION_MILLIS);
    server.startdata();
    List<Long> earlierSessions = List.copyOf(server.getZKDatabase().getSessions());
    InetSocketAddress address = new InetSocketAddress(HOST, port);
    ServerCnxnFactory.createFactory(address, UNLIMITED_CONNECTIONS).startup(server);

    // The servers of the last run are dead, but their locks would last until their sessions expire.
    earlierSessions.forEach(server::expire);
    while (earlierSessions.stream().anyMatch(server.getZKDatabase().getSessions()::contains)) {
      Thread.sleep(5);
    }
  }

  public static void purge(File directory) throws IOException {
    PurgeTxnLog.purge(directory, directory, SNAPSHOTS_KEPT);
  }

  /** Runs in this process, so that the password is on no command line. Exits on failure. */
  public static void initialize(String clientProperties) {
    Properties client = Accumulo.newClientProperties().from(clientProperties).build();
    Initialize.main(
        new String[] {
          "--instance-name", client.getProperty("instance.name"),
          "--password", client.getProperty("auth.token")
        });
  }
}
