import graphulo.server.spi.BinaryOperatorService;
import java.util.HashSet;
import java.util.Set;

/**
 * Acts out an Error in a thread of a task's BatchWriter. With a right operand of 0 it notes the
 * threads that there are, and with 1 it tells the handler of one that has started since.
 */
public final class Saboteur implements BinaryOperatorService {
  private static Set<Thread> before;

  @Override
  public String name() {
    return "sabotage";
  }

  @Override
  public long apply(long value, long act) {
    Set<Thread> threads = new HashSet<>(Thread.getAllStackTraces().keySet());
    if (act == 0) {
      before = threads;
      return value;
    }
    threads.removeAll(before);
    Thread sender =
        threads.stream().filter(each -> each.getName().contains("batch.writer.send")).findAny().get();
    sender.getUncaughtExceptionHandler().uncaughtException(sender, new LinkageError("sabotage"));
    return value;
  }

  @Override
  public double apply(double value, double act) {
    throw new IllegalArgumentException("the saboteur takes integers");
  }
}
