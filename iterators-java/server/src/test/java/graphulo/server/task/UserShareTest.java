package graphulo.server.task;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class UserShareTest {
  private static UserShare of(String user) {
    return new UserShare("50%", () -> user, 4, 1000);
  }

  @Test
  void oneUsersTasksAddUpAndAnotherUsersDoNot() {
    try (UserShare second = of("ann");
        UserShare other = of("bob")) {
      try (UserShare first = of("ann")) {
        assertTrue(first.takeSlot() && second.takeSlot() && first.take(400));
        assertFalse(second.takeSlot());
        assertFalse(second.take(101));
        assertTrue(second.take(100) && other.take(500) && other.takeSlot());
      }
      assertTrue(second.take(400) && second.takeSlot());
    }
  }
}
