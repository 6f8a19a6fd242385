package graphulo.server.operation.graph;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.NumberText;
import graphulo.server.block.ValueType;
import graphulo.server.index.Dictionary;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.entry.RandomValues;
import graphulo.server.kernel.graph.LabelSpreading;
import graphulo.server.task.Task;

/** Some rounds of label propagation, from the source's labels, which are ids. */
public final class LabelPropagation extends GraphKernel {
  /** That of the first round, in which a random half move; or null for all to move. */
  @Json.Optional Long seed;

  /** Must be 1 where servers share the rows, since each round needs the last one's labels. */
  long rounds;

  /** Whether to give every vertex's as a label, or else the ids that have changed. */
  boolean asLabels;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    int[] labels = references(source, graph);
    graph.reservePerVertex(Long.BYTES);
    long[] fingerprints = seed == null ? null : fingerprints(graph.dictionary());
    double[] numbers = seed == null ? numbers(graph.dictionary()) : null;
    LabelSpreading spreading = new LabelSpreading(graph, labels);
    long unsettled = 1;
    for (long round = 0; round < rounds && unsettled > 0; round++) {
      boolean isLast = round == rounds - 1;
      unsettled =
          seed == null
              ? spreading.moveAll(numbers, isLast)
              : spreading.moveHalf((seed + round) & Long.MAX_VALUE, fingerprints, isLast);
    }
    task.notes().put("unsettled", unsettled);
    return asLabels
        ? graph.vectors().names(labels)
        : graph.vectors().blocks(spreading.moved(), ValueType.INT64, id -> labels[id]);
  }

  private static long[] fingerprints(Dictionary dictionary) {
    long[] all = new long[dictionary.size()];
    for (int page = 0; page < dictionary.pages(); page++) {
      long[] some = RandomValues.fingerprints(dictionary.page(page));
      System.arraycopy(some, 0, all, dictionary.firstId(page), some.length);
    }
    return all;
  }

  /** A label that is no number comes after those that are. */
  private static double[] numbers(Dictionary dictionary) {
    double[] all = new double[dictionary.size()];
    for (int page = 0; page < dictionary.pages(); page++) {
      Labels labels = dictionary.page(page);
      for (int i = 0; i < labels.size(); i++) {
        double number = NumberText.parseReal(labels.get(i));
        all[dictionary.firstId(page) + i] =
            Double.isNaN(number) ? Double.POSITIVE_INFINITY : number;
      }
    }
    return all;
  }
}
