package graphulo.server.task;

import graphulo.server.Failure;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What one task holds of its user's share of this server's slots and memory. Helper threads use it
 * too, so all shares have one lock.
 */
final class UserShare implements AutoCloseable {
  static final String PROPERTY = "general.custom.graphulo.user.share";

  /** Less would not hold a task's blocks. */
  private static final int LEAST_PERCENT = 10;

  private static final Map<String, Account> ACCOUNTS = new HashMap<>();

  private static final class Account {
    int tasks;
    int slots;
    long bytes;
  }

  /** Of the server's slots and budget. */
  final double fraction;

  private final String user;
  private final Account account;
  private final int mostSlots;
  private final long mostBytes;
  private int slots;
  private long bytes;

  /** Takes the property's value, or null; and all that the server has to share out. */
  UserShare(String setting, Supplier<String> caller, int allSlots, long budget) {
    fraction = fraction(setting);
    user = fraction < 1 ? caller.get() : "";
    mostSlots = fraction < 1 ? Math.max(1, (int) (allSlots * fraction)) : Integer.MAX_VALUE;
    mostBytes = fraction < 1 ? (long) (budget * fraction) : Long.MAX_VALUE;
    synchronized (ACCOUNTS) {
      account = ACCOUNTS.computeIfAbsent(user, unused -> new Account());
      account.tasks++;
    }
  }

  private static double fraction(String setting) {
    if (setting == null) {
      return 1;
    }
    String text = setting.strip();
    int percent = text.matches("[0-9]{1,3}%") ? Integer.parseInt(text.replace("%", "")) : 0;
    if (percent < LEAST_PERCENT || percent > 100) {
      throw new Failure(
          Failure.Kind.INVALID,
          "the servers' " + PROPERTY + " is '" + text + "'; set it to a share from 10% to 100%");
    }
    return percent / 100.0;
  }

  boolean takeSlot() {
    synchronized (ACCOUNTS) {
      if (account.slots >= mostSlots) {
        return false;
      }
      account.slots++;
      slots++;
      return true;
    }
  }

  void giveBackSlot() {
    synchronized (ACCOUNTS) {
      account.slots--;
      slots--;
    }
  }

  /** A task that is alone has its own limit, and waiting would free nothing for it. */
  boolean take(long more) {
    synchronized (ACCOUNTS) {
      if (more > 0 && more > mostBytes - account.bytes && account.bytes > bytes) {
        return false;
      }
      account.bytes += more;
      bytes += more;
      return true;
    }
  }

  void require(long more) {
    if (!take(more)) {
      throw new Failure(Failure.Kind.BUSY, "your other work holds your share of the memory budget");
    }
  }

  @Override
  public void close() {
    synchronized (ACCOUNTS) {
      account.slots -= slots;
      account.bytes -= bytes;
      if (--account.tasks == 0) {
        ACCOUNTS.remove(user);
      }
    }
  }
}
