package graphulo.server.operation.graph;

import com.google.common.primitives.Bytes;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.LabelsBuilder;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.entry.RandomValues;
import graphulo.server.kernel.path.Walkers;
import graphulo.server.task.Task;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Walks from this task's share of the source's labels. A row is a walk's number and its start, a
 * column is a step, and the values are vertices.
 */
public final class RandomWalks extends GraphKernel {
  /** Of the memory that is left for tiles and walks. */
  private static final int SHARES = 8;

  private static final int MOST_IN_A_BATCH = 1 << 18;

  boolean withValues;
  int length;

  /** From each start. */
  int walks;

  double p;
  double q;
  long seed;

  @Override
  boolean isLazy() {
    return true;
  }

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    return new BlockStream(ValueType.TEXT, new Batches(shareOf(source, graph, task), graph, task));
  }

  /** Holds as many walks as fit, and hands them out a block at a time. */
  private final class Batches implements Supplier<Block> {
    final int[] starts;
    final OpenIndex graph;
    final Walkers walkers;
    final Labels columns;
    final int perBlock;
    final int perBatch;

    /** The walks that have been handed out, and those before and in the batch. */
    long given;

    long first;
    long stop;
    int[][] steps;

    Batches(int[] starts, OpenIndex graph, Task task) {
      this.starts = starts;
      this.graph = graph;
      long bytesPerWalk = Walkers.BYTES_PER_WALK + Integer.BYTES * (length + 1L);
      long affordable =
          Math.min(graph.room() / SHARES / bytesPerWalk, graph.largestArray() / Long.BYTES);
      perBatch = (int) Math.max(1, Math.min(Math.min(MOST_IN_A_BATCH, total()), affordable));
      // Each step also has an array's header and a label.
      graph.reserve(perBatch * bytesPerWalk + 64L * length);
      perBlock = Math.max(1, task.blockEntries() / (length + 1));
      columns = Labels.numbers(0, length + 1, length + 1);
      walkers = new Walkers(graph, withValues, p, q);
    }

    long total() {
      return (long) walks * starts.length;
    }

    @Override
    public Block get() {
      if (given == total()) {
        return null;
      }
      if (given == stop) {
        walkOn();
      }
      int count = stretch(given, stop);
      Block block = block((int) (given - first), count, rows(given, count));
      given += count;
      return block;
    }

    /** How many walks from this one on have its number, and fit in a block. */
    int stretch(long walk, long end) {
      return (int) Math.min(Math.min(perBlock, end - walk), starts.length - walk % starts.length);
    }

    void walkOn() {
      first = stop;
      stop = Math.min(total(), first + perBatch);
      int[] from = new int[(int) (stop - first)];
      Arrays.setAll(from, i -> starts[(int) ((first + i) % starts.length)]);
      long[] keys = new long[from.length];
      long salt = RandomValues.salt(seed);
      for (int done = 0, count; done < keys.length; done += count) {
        count = stretch(first + done, stop);
        long ofNumber = RandomValues.ofRow(salt, (first + done) / starts.length);
        long[] prints = RandomValues.fingerprints(labels(first + done, count));
        for (int i = 0; i < count; i++) {
          keys[done + i] = RandomValues.ofRow(ofNumber, prints[i]);
        }
      }
      steps = null;
      steps = walkers.walk(from, keys, length);
    }

    Labels labels(long walk, int count) {
      int from = (int) (walk % starts.length);
      return graph.dictionary().labelsOf(Arrays.copyOfRange(starts, from, from + count));
    }

    Labels rows(long walk, int count) {
      int number = (int) (walk / starts.length);
      byte[] prefix =
          Bytes.concat(Labels.numbers(number, number + 1, walks).get(0), new byte[] {'|'});
      Labels vertices = labels(walk, count);
      LabelsBuilder rows = new LabelsBuilder();
      for (int i = 0; i < count; i++) {
        byte[] row = Bytes.concat(prefix, vertices.get(i));
        rows.add(row, 0, row.length);
      }
      return rows.build();
    }

    Block block(int from, int count, Labels rows) {
      int[] rowStarts = new int[count + 1];
      int[] indices = new int[count * (length + 1)];
      int[] ids = new int[indices.length];
      int entries = 0;
      for (int walk = 0; walk < count; walk++) {
        for (int step = 0; step <= length && steps[step][from + walk] != Walkers.STOPPED; step++) {
          indices[entries] = step;
          ids[entries++] = steps[step][from + walk];
        }
        rowStarts[walk + 1] = entries;
      }
      Values values = graph.vectors().asText(Arrays.copyOf(ids, entries));
      return new Block(rows, columns, rowStarts, Arrays.copyOf(indices, entries), values).compact();
    }
  }
}
