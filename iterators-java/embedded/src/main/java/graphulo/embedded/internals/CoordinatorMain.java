package graphulo.embedded.internals;

import graphulo.embedded.Launcher;
import graphulo.embedded.ZooKeeperMain;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.accumulo.core.singletons.SingletonManager;
import org.apache.accumulo.gc.SimpleGarbageCollector;
import org.slf4j.LoggerFactory;

/**
 * ZooKeeper, the manager, the gateway and the collector in one process. Starting is mostly the
 * loading of classes, which they then share. Files in a directory mark the stages of their life.
 */
public final class CoordinatorMain {
  private static final int COLLECTOR_DELAY_MILLIS = 5_000;

  private CoordinatorMain() {}

  /**
   * Takes the directory for stages, ZooKeeper's directory and port, the client properties to
   * initialize Accumulo with or else an empty text, and then the gateway's arguments.
   */
  public static void main(String[] args) throws Exception {
    Path stages = Path.of(args[0]);
    Path zooKeeperData = Path.of(args[1]);
    // Of two threads that set up logging at once, one would print a warning.
    LoggerFactory.getILoggerFactory();
    Thread warmUp = Launcher.startDaemon("warm-up", WarmUp::run);
    ZooKeeperMain.serve(zooKeeperData.toFile(), Integer.parseInt(args[2]));
    warmUp.join();
    if (!args[3].isEmpty()) {
      ZooKeeperMain.initialize(args[3]);
      reopenSingletons();
    }
    SingletonManager.setMode(SingletonManager.Mode.SERVER);
    Files.createFile(stages.resolve("zookeeper.ready"));
    Launcher.awaitFile(stages.resolve("storage.ready"));

    String[] managerArgs = {stages.resolve("manager.ready").toString()};
    Launcher.startServer("manager-main", () -> ManagerMain.main(managerArgs));
    Launcher.startServer("collector-main", () -> collect(stages, zooKeeperData));
    serveUntilIdle(Arrays.copyOfRange(args, 4, args.length));
    Files.createFile(stages.resolve("gateway.idle"));
    Thread.currentThread().join();
  }

  /** Initialization expects its process to end, and leaves Accumulo's shared clients closed. */
  private static void reopenSingletons() throws ReflectiveOperationException {
    Field mode = SingletonManager.class.getDeclaredField("mode");
    mode.setAccessible(true);
    mode.set(null, SingletonManager.Mode.CLIENT);
  }

  /** Nobody waits for this, so it yields to the first command. */
  private static void collect(Path stages, Path zooKeeperData) throws Exception {
    Launcher.awaitFile(stages.resolve("manager.ready"));
    Thread.sleep(COLLECTOR_DELAY_MILLIS);
    ZooKeeperMain.purge(zooKeeperData.toFile());
    SimpleGarbageCollector.main(new String[0]);
  }

  private static void serveUntilIdle(String[] gatewayArgs) throws InterruptedException {
    int status = graphulo.gateway.Main.run(gatewayArgs);
    if (status != 0) {
      Runtime.getRuntime().halt(status);
    }
  }
}
