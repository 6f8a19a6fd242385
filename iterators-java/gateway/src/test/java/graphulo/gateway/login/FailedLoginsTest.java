package graphulo.gateway.login;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Ticker;
import com.google.common.net.InetAddresses;
import graphulo.gateway.thrift.ErrorKind;
import graphulo.gateway.thrift.GatewayError;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;

final class FailedLoginsTest {
  private static final InetAddress HERE = InetAddresses.forString("127.0.0.1");
  private static final InetAddress THERE = InetAddresses.forString("127.0.0.2");

  private long nanos;
  private final FailedLogins logins =
      new FailedLogins(
          new Ticker() {
            @Override
            public long read() {
              return nanos;
            }
          });

  @Test
  void aUserIsRefusedOnlyWhereTheyFailedAndOnlyForAWhile() throws GatewayError {
    for (int i = 0; i < FailedLogins.MOST_FOR_A_USER; i++) {
      fail("ann", ErrorKind.AUTHENTICATION);
    }
    nanos += FailedLogins.MEMORY.toNanos() - 1;
    assertRefused("ann");
    assertAdmitted(THERE, "ann");
    assertAdmitted(HERE, "bob");
    nanos += 1;
    assertAdmitted(HERE, "ann");
  }

  @Test
  void anAddressThatTriesManyUsersIsRefused() throws GatewayError {
    for (int i = 0; i < FailedLogins.MOST_FOR_AN_ADDRESS; i++) {
      assertAdmitted(HERE, "ann");
      fail("user" + i, ErrorKind.AUTHENTICATION);
    }
    assertRefused("ann");
    assertAdmitted(THERE, "ann");
  }

  @Test
  void troubleInAccumuloIsNoGuess() throws GatewayError {
    for (int i = 0; i < FailedLogins.MOST_FOR_AN_ADDRESS; i++) {
      fail("ann", ErrorKind.SERVER);
    }
    assertAdmitted(HERE, "ann");
  }

  private void fail(String user, ErrorKind kind) {
    GatewayError failure = new GatewayError(kind, "no");
    GatewayError thrown =
        assertThrows(
            GatewayError.class,
            () ->
                logins.attempt(
                    HERE,
                    user,
                    () -> {
                      throw failure;
                    }));
    assertEquals(failure, thrown);
  }

  private void assertAdmitted(InetAddress peer, String user) throws GatewayError {
    assertEquals(user, logins.attempt(peer, user, () -> user));
  }

  private void assertRefused(String user) {
    GatewayError refusal = assertThrows(GatewayError.class, () -> assertAdmitted(HERE, user));
    assertTrue(refusal.message.contains("too many logins"));
  }
}
