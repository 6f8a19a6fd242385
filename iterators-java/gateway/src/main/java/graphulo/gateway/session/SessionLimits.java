package graphulo.gateway.session;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import graphulo.gateway.Errors;
import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;

/** The limits on open sessions, each of which takes threads here and a table in Accumulo. */
public final class SessionLimits {
  private final int most;
  private final int mostPerUser;
  private final Multiset<String> taken = HashMultiset.create();

  public SessionLimits(int most, int mostPerUser) {
    this.most = most;
    this.mostPerUser = mostPerUser;
  }

  synchronized void take(String user) throws GatewayError {
    if (taken.count(user) >= mostPerUser) {
      throw full("user '" + user + "'", mostPerUser, "--max-sessions-per-user");
    }
    if (taken.size() >= most) {
      throw full("the gateway", most, "--max-sessions");
    }
    taken.add(user);
  }

  synchronized void giveUp(String user) {
    taken.remove(user);
  }

  private static GatewayError full(String holder, int limit, String option) {
    return Errors.of(
        ErrorKind.SERVER,
        "log in",
        String.format(
            "%s is at the limit of %d open connections. Close one, or have the gateway's %s"
                + " raised.",
            holder, limit, option));
  }
}
