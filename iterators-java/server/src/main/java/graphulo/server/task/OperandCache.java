package graphulo.server.task;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockAssembler;
import graphulo.server.block.BlockStream;
import graphulo.server.kernel.shuffle.Transpose;
import java.util.List;
import java.util.function.Supplier;

/** Whole matrices in memory, decoded once on a server for all the tasks that need them. */
public final class OperandCache {
  private static final double MOST_OF_BUDGET = 0.6;
  private static final SharedCache<Decoded> CACHE =
      new SharedCache<>(decoded -> decoded.memory.close());

  private OperandCache() {}

  private static final class Decoded {
    final Block block;
    final Memory memory;

    Decoded(Block block, Memory memory) {
      this.block = block;
      this.memory = memory;
    }
  }

  /**
   * The matrix that {@code contents} streams. Names are private to the task's table, so only those
   * who could read its blocks anyway can reach it.
   */
  public static Block whole(Task task, String name, Supplier<BlockStream> contents) {
    Decoded decoded = CACHE.lease(task.tableId() + " " + name, task, () -> load(task, contents));
    task.memory().borrow(decoded, decoded.memory.held());
    return decoded.block;
  }

  /**
   * The transposed pattern of a matrix from {@link #whole}, or null if there is no room to spare.
   */
  public static Block transposed(Task task, String name, Block whole) {
    long bytes = 8L * whole.columns.size() + 4L * whole.entries();
    if (bytes > task.memory().room() / 4) {
      return null;
    }
    Decoded decoded =
        CACHE.lease(
            task.tableId() + " transposed " + name,
            task,
            () -> {
              Memory memory = new Memory(task.limits(), bytes);
              memory.resize(bytes);
              return new Decoded(Transpose.of(whole.pattern()), memory);
            });
    task.memory().borrow(decoded, bytes);
    return decoded.block;
  }

  /** Whether all of a server's tasks could keep this much without evicting one another's. */
  public static boolean hasRoomToKeep(Task task, long bytes) {
    return bytes * task.slots() <= task.limits().budget * MOST_OF_BUDGET;
  }

  /** Lets go of the matrices that were made from any of these runs. */
  public static void forget(Task task, List<Run> runs) {
    String table = task.tableId() + " ";
    CACHE.evictAll(
        key -> key.startsWith(table) && runs.stream().anyMatch(run -> key.contains(run.name)));
  }

  static boolean evictOne() {
    return CACHE.evictOne();
  }

  private static Decoded load(Task task, Supplier<BlockStream> contents) {
    Limits limits = task.limits();
    Memory memory = new Memory(limits, limits.budget, task.share()::require);
    boolean kept = false;
    try {
      BlockStream blocks = contents.get();
      BlockAssembler assembler = new BlockAssembler(blocks.type());
      for (Block block = blocks.next(); block != null; block = blocks.next()) {
        assembler.add(block);
        // Building takes twice the size for a moment.
        long peak = 2 * assembler.bytes();
        if (peak > Math.min(task.memory().room(), (long) (limits.budget * MOST_OF_BUDGET))
            || assembler.largestArray() > task.largestArray()) {
          throw new Failure(
              Failure.Kind.OPERAND_TOO_LARGE,
              "an operand does not fit in a tablet server's memory budget");
        }
        memory.resize(peak);
      }
      Block whole = assembler.build().compact();
      memory.resize(whole.bytes());
      kept = true;
      return new Decoded(whole, memory);
    } finally {
      if (!kept) {
        memory.close();
      }
    }
  }
}
