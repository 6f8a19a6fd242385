package graphulo.gateway.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ticker;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.hash.Hashing;
import com.google.common.util.concurrent.Striped;
import graphulo.gateway.Errors;
import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;
import java.net.InetAddress;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.locks.Lock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Slows the guessing of passwords. Counts are by address, so nobody elsewhere locks a user out. */
public final class FailedLogins {
  static final int MOST_FOR_A_USER = 5;
  static final int MOST_FOR_AN_ADDRESS = 50;

  /** A count is forgotten this long after it last grew. */
  static final Duration MEMORY = Duration.ofMinutes(1);

  private static final Logger LOG = LoggerFactory.getLogger(FailedLogins.class);

  private final ConcurrentMap<String, Integer> failures;

  /** Guesses take turns, or many at once would all pass before the first is counted. */
  private final Striped<Lock> turns = Striped.lazyWeakLock(1024);

  public FailedLogins(Ticker clock) {
    Cache<String, Integer> counts =
        CacheBuilder.newBuilder()
            .ticker(clock)
            .expireAfterWrite(MEMORY)
            .maximumSize(100_000)
            .build();
    failures = counts.asMap();
  }

  public <T> T attempt(InetAddress peer, String user, Callable<T> logIn) throws GatewayError {
    String address = peer.getHostAddress();
    String userThere = address + " " + Hashing.sha256().hashString(user, UTF_8);
    Lock turn = turns.get(userThere);
    turn.lock();
    try {
      if (failures.getOrDefault(userThere, 0) >= MOST_FOR_A_USER
          || failures.getOrDefault(address, 0) >= MOST_FOR_AN_ADDRESS) {
        throw Errors.of(
            ErrorKind.AUTHENTICATION,
            "log in",
            "too many logins from this address have failed. Wait a minute, and check the user and"
                + " the password.");
      }
      return counted(address, userThere, logIn);
    } finally {
      turn.unlock();
    }
  }

  private <T> T counted(String address, String userThere, Callable<T> logIn) throws GatewayError {
    try {
      T caller = Errors.call("log in", logIn);
      failures.remove(userThere);
      return caller;
    } catch (GatewayError e) {
      if (e.kind == ErrorKind.AUTHENTICATION) {
        failures.merge(userThere, 1, Integer::sum);
        failures.merge(address, 1, Integer::sum);
        // Without the user's name, which is at times a password typed in the wrong place.
        LOG.info("A login from {} failed", address);
      }
      throw e;
    }
  }
}
