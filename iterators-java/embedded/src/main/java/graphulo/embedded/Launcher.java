package graphulo.embedded;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Runs a server's main class for as long as its supervisor lives. The supervisor holds the other
 * end of standard input, which the kernel closes however the supervisor ends.
 */
public final class Launcher {
  public interface Work {
    void run() throws Exception;
  }

  /** Tells the supervisor that a class or member is missing, as after an upgrade of Accumulo. */
  private static final int INCOMPATIBLE = 78;

  private static final int POLL_MILLIS = 5;

  private static volatile Work stopAction = () -> {};

  private Launcher() {}

  /** Takes the name of the main class, then its arguments. */
  public static void main(String[] args) throws ReflectiveOperationException {
    startDaemon("lifeline", Launcher::followSupervisor);
    Object serverArgs = Arrays.copyOfRange(args, 1, args.length);
    try {
      Class.forName(args[0]).getMethod("main", String[].class).invoke(null, serverArgs);
    } catch (InvocationTargetException e) {
      fail(e.getCause());
    } catch (ClassNotFoundException | LinkageError e) {
      fail(e);
    }
  }

  /** Sets what to do when the supervisor asks for a stop, which it does by writing one byte. */
  public static void onStop(Work action) {
    stopAction = action;
  }

  /** Runs a server on a thread of its own, and ends the process when the server ends. */
  public static void startServer(String name, Work server) {
    startDaemon(
        name,
        () -> {
          server.run();
          Runtime.getRuntime().halt(0);
        });
  }

  public static void awaitFile(Path file) throws InterruptedException {
    while (!Files.exists(file)) {
      Thread.sleep(POLL_MILLIS);
    }
  }

  public static Thread startDaemon(String name, Work work) {
    Thread thread = new Thread(() -> runOrFail(work), name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((failed, cause) -> fail(cause));
    thread.start();
    return thread;
  }

  private static void runOrFail(Work work) {
    try {
      work.run();
    } catch (Exception e) {
      fail(e);
    }
  }

  private static void followSupervisor() throws IOException {
    while (System.in.read() >= 0) {
      startDaemon("stop", stopAction);
    }
    Runtime.getRuntime().halt(0);
  }

  /** Halts, since a half-started server has threads that would keep the process alive. */
  private static void fail(Throwable cause) {
    cause.printStackTrace(System.err);
    boolean isMissing =
        cause instanceof LinkageError || cause instanceof ReflectiveOperationException;
    Runtime.getRuntime().halt(isMissing ? INCOMPATIBLE : 1);
  }
}
