package graphulo.embedded.internals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.util.concurrent.Uninterruptibles;
import graphulo.embedded.Launcher;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.accumulo.core.Constants;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.fate.zookeeper.ZooUtil.NodeExistsPolicy;
import org.apache.accumulo.core.manager.thrift.ManagerGoalState;
import org.apache.accumulo.core.metadata.schema.Ample.DataLevel;
import org.apache.accumulo.core.rpc.clients.ThriftClientTypes;
import org.apache.accumulo.core.trace.TraceUtil;
import org.apache.accumulo.manager.Manager;
import org.apache.accumulo.server.ServerContext;

/** Accumulo's manager, which also tells when the instance is ready and stops it cleanly. */
public final class ManagerMain {
  private static final int POLL_MILLIS = 25;

  private ManagerMain() {}

  /** Takes a file to create once the root and metadata tables are served. */
  public static void main(String[] args) throws Exception {
    Manager manager = new UndelayedManager();
    ServerContext context = manager.getContext();
    // A clean stop leaves the goal at CLEAN_STOP, which would stop this run too.
    context
        .getZooReaderWriter()
        .putPersistentData(
            context.getZooKeeperRoot() + Constants.ZMANAGER_GOAL_STATE,
            ManagerGoalState.NORMAL.name().getBytes(UTF_8),
            NodeExistsPolicy.OVERWRITE);
    Launcher.onStop(() -> stopCleanly(context));
    Launcher.startDaemon("readiness", () -> announceWhenReady(context, Path.of(args[0])));
    manager.runServer();
  }

  private static void announceWhenReady(ServerContext context, Path readyFile) {
    for (DataLevel level : List.of(DataLevel.ROOT, DataLevel.METADATA)) {
      while (!AwaitTablets.isHosted(context, level)) {
        Uninterruptibles.sleepUninterruptibly(POLL_MILLIS, MILLISECONDS);
      }
    }
    try {
      Files.createFile(readyFile);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Flushes and unloads every tablet, so that the next start has no log to replay. */
  private static void stopCleanly(ServerContext context) {
    try {
      ThriftClientTypes.MANAGER.executeVoid(
          context, client -> client.shutdown(TraceUtil.traceInfo(), context.rpcCreds(), true));
    } catch (AccumuloException | AccumuloSecurityException e) {
      throw new IllegalStateException("the manager refused to stop", e);
    }
  }
}
