package graphulo.embedded.internals;

import java.util.Set;
import java.util.stream.Stream;
import org.apache.accumulo.core.conf.SiteConfiguration;
import org.apache.accumulo.core.manager.state.tables.TableState;
import org.apache.accumulo.core.metadata.TServerInstance;
import org.apache.accumulo.core.metadata.TabletState;
import org.apache.accumulo.core.metadata.schema.Ample.DataLevel;
import org.apache.accumulo.core.metadata.schema.TabletMetadata;
import org.apache.accumulo.core.metadata.schema.TabletsMetadata;
import org.apache.accumulo.core.rpc.clients.ThriftClientTypes;
import org.apache.accumulo.core.trace.TraceUtil;
import org.apache.accumulo.server.ServerContext;

/** Exits once the manager knows a given number of tablet servers, and they serve every tablet. */
public final class AwaitTablets {
  private static final int POLL_MILLIS = 250;

  private AwaitTablets() {}

  public static void main(String[] args) throws Exception {
    int servers = Integer.parseInt(args[0]);
    ServerContext context = new ServerContext(SiteConfiguration.auto());
    while (!isReady(context, servers)) {
      Thread.sleep(POLL_MILLIS);
    }
    System.exit(0);
  }

  /** A server that was stopped keeps its lock for a while, but does not answer the manager. */
  private static boolean isReady(ServerContext context, int servers) throws Exception {
    return TabletMetadata.getLiveTServers(context).size() == servers
        && Stream.of(DataLevel.values()).allMatch(level -> isHosted(context, level))
        && ThriftClientTypes.MANAGER
                .execute(
                    context,
                    manager -> manager.getManagerStats(TraceUtil.traceInfo(), context.rpcCreds()))
                .getTServerInfoSize()
            == servers;
  }

  static boolean isHosted(ServerContext context, DataLevel level) {
    Set<TServerInstance> live = TabletMetadata.getLiveTServers(context);
    try (TabletsMetadata tablets = context.getAmple().readTablets().forLevel(level).build()) {
      return tablets.stream()
          .filter(tablet -> context.getTableState(tablet.getTableId()) == TableState.ONLINE)
          .allMatch(tablet -> tablet.getTabletState(live) == TabletState.HOSTED);
    }
  }
}
