package graphulo.embedded.internals;

import java.io.IOException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.accumulo.core.conf.AccumuloConfiguration;
import org.apache.accumulo.core.fate.Fate;
import org.apache.accumulo.core.fate.TStore;
import org.apache.accumulo.core.process.thrift.ServerProcessService;
import org.apache.accumulo.manager.Manager;
import org.apache.accumulo.manager.tableOps.TraceRepo;
import org.apache.accumulo.server.ServerOpts;

/** Accumulo's manager, without the three seconds for which it holds back table operations. */
// Accumulo makes a proxy of the interfaces that the class itself names.
final class UndelayedManager extends Manager implements ServerProcessService.Iface {
  UndelayedManager() throws IOException {
    super(new ServerOpts(), new String[0]);
  }

  @Override
  protected Fate<Manager> initializeFateInstance(TStore<Manager> store) {
    return new Fate<Manager>(this, store, TraceRepo::toLogString) {
      @Override
      public void startTransactionRunners(
          AccumuloConfiguration configuration, ScheduledThreadPoolExecutor scheduler) {
        super.startTransactionRunners(configuration, withoutFirstDelay(scheduler));
      }
    };
  }

  private static ScheduledThreadPoolExecutor withoutFirstDelay(ScheduledThreadPoolExecutor real) {
    return new ScheduledThreadPoolExecutor(0) {
      @Override
      public ScheduledFuture<?> scheduleWithFixedDelay(
          Runnable task, long firstDelay, long delay, TimeUnit unit) {
        return real.scheduleWithFixedDelay(task, 0, delay, unit);
      }
    };
  }
}
