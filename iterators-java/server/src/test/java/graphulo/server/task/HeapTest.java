package graphulo.server.task;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Accumulo fixes these sizes when a server starts, so only here can a test vary them. */
final class HeapTest {
  private final Map<String, String> properties =
      new HashMap<>(
          Map.of(
              "tserver.cache.data.size", "10%",
              "tserver.cache.index.size", "25%",
              "tserver.cache.summary.size", "10%",
              "tserver.memory.maps.max", "33%",
              "tserver.memory.maps.native.enabled", "false"));

  private long budgetMegabytes() {
    return new Heap(768L << 20, properties::get).budget >> 20;
  }

  @Test
  void theBudgetIsWhatAccumuloLeaves() {
    assertEquals(60, budgetMegabytes());
    properties.put("tserver.memory.maps.max", "45%");
    assertEquals(0, budgetMegabytes());
    properties.put("tserver.memory.maps.native.enabled", "true");
    assertEquals(307, budgetMegabytes());
  }

  @Test
  void anAdministratorCanHaveAllButTheReserve() {
    properties.put(Heap.BUDGET_PROPERTY, "100M");
    assertEquals(100, budgetMegabytes());
    properties.put(Heap.BUDGET_PROPERTY, "100%");
    assertEquals(659, budgetMegabytes());
  }
}
