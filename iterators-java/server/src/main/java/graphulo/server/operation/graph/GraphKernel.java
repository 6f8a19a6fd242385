package graphulo.server.operation.graph;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Labels;
import graphulo.server.block.ValueType;
import graphulo.server.index.Index;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.Votes;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An operation on an indexed matrix. Its source is a whole vector, and so is its result. Where
 * several servers share the rows, each gives what it has found, and the client combines those.
 */
abstract class GraphKernel implements Operation {
  Index matrix;

  /** For each part of the index, the partition whose task works on it. */
  List<Integer> owners;

  abstract BlockStream run(BlockStream source, OpenIndex graph, Task task);

  @Override
  public final BlockStream apply(BlockStream source, Task task) {
    if (isLazy()) {
      return run(source, new OpenIndex(task, matrix, owners), task);
    }
    try (OpenIndex graph = new OpenIndex(task, matrix, owners)) {
      return run(source, graph, task);
    }
  }

  /** Whether it reads tiles while its result is taken. They are then kept until the task ends. */
  boolean isLazy() {
    return false;
  }

  /** The partitions that have a task, in order. */
  final List<Integer> workers() {
    return owners.stream().distinct().sorted().collect(Collectors.toList());
  }

  /** This task's share of a vector's labels. */
  final int[] shareOf(BlockStream vector, OpenIndex graph, Task task) {
    graph.reservePerVertex(2 * Integer.BYTES);
    int[] all = graph.vectors().ids(vector).stream().toArray();
    int shares = workers().size();
    int share = workers().indexOf(task.partition());
    return IntStream.range(0, all.length)
        .filter(i -> i % shares == share)
        .map(i -> all[i])
        .toArray();
  }

  /** From a vector whose values are ids. A vertex that it lacks refers to itself. */
  static int[] references(BlockStream vector, OpenIndex graph) {
    graph.reservePerVertex(Integer.BYTES);
    int[] references = IntStream.range(0, graph.vertices()).toArray();
    graph.vectors().forEach(vector, (id, word) -> references[id] = Math.toIntExact(word));
    return references;
  }

  /** From a vector's one-hot matrix: the number of each vertex's value, or {@link Votes#NONE}. */
  static int[] choices(Block oneHot, OpenIndex graph) {
    graph.reservePerVertex(Integer.BYTES);
    graph.reserve((long) Integer.BYTES * oneHot.rows.size());
    int[] choices = new int[graph.vertices()];
    Arrays.fill(choices, Votes.NONE);
    int[] ids = graph.dictionary().idsOf(oneHot.rows);
    for (int row = 0; row < ids.length; row++) {
      if (ids[row] >= 0) {
        choices[ids[row]] = oneHot.indices[oneHot.starts[row]];
      }
    }
    return choices;
  }

  /** Negative if it is no vertex. */
  static int idOf(byte[] label, OpenIndex graph) {
    return graph.dictionary().idsOf(Labels.of(label))[0];
  }

  static ValueType numeric(ValueType type) {
    if (type == ValueType.TEXT) {
      throw new Failure(Failure.Kind.NOT_A_NUMBER, "a multiply needs numbers");
    }
    return type;
  }
}
