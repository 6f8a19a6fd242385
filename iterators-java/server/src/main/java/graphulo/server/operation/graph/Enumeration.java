package graphulo.server.operation.graph;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.LabelsBuilder;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.path.Page;
import graphulo.server.task.Task;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Gives a page of paths, in one task. A page is a vector of their vertices in turn. Its labels are
 * numbers, followed by a dot where a path ends.
 */
abstract class Enumeration extends GraphKernel {
  private static final byte END = '.';

  /** Returns whether no path is left. */
  abstract boolean fill(Page page, BlockStream source, OpenIndex graph, Task task);

  @Override
  final BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    Page page = new Page(graph);
    task.notes().put("finished", fill(page, source, graph, task) ? 1L : 0L);
    int[] next = {0};
    return new BlockStream(
        ValueType.TEXT,
        () -> {
          int from = next[0];
          next[0] += Math.min(task.blockEntries(), page.size() - from);
          return from == next[0] ? null : block(page, from, next[0], graph);
        });
  }

  private static Block block(Page page, int from, int to, OpenIndex graph) {
    Labels numbers = Labels.numbers(from, to, page.size());
    LabelsBuilder places = new LabelsBuilder();
    for (int place = from; place < to; place++) {
      byte[] label = Arrays.copyOf(numbers.get(place - from), numbers.length(0) + 1);
      label[label.length - 1] = END;
      places.add(label, 0, label.length - (page.endsPath(place) ? 0 : 1));
    }
    int[] ids = IntStream.range(from, to).map(page::vertex).toArray();
    return Block.vector(places.build(), graph.vectors().asText(ids));
  }

  /** Of an earlier page. Empty if that is. */
  static int[] lastPath(BlockStream page, OpenIndex graph) {
    graph.reservePerVertex(2 * Integer.BYTES);
    IntStream.Builder path = IntStream.builder();
    boolean hasEnded = false;
    for (Block block = page.next(); block != null; block = page.next()) {
      int[] ids = graph.dictionary().idsOf(block.values.texts);
      for (int row = 0; row < block.rows.size(); row++) {
        path = hasEnded ? IntStream.builder() : path;
        path.add(ids[(int) block.values.get(row)]);
        hasEnded = block.rows.get(row)[block.rows.length(row) - 1] == END;
      }
    }
    return path.build().toArray();
  }
}
