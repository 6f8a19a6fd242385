package graphulo.server.operation.graph;

import graphulo.server.Failure;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.Index;
import graphulo.server.index.OpenIndex;
import graphulo.server.operation.Operation;
import graphulo.server.task.Task;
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
    try (OpenIndex graph = new OpenIndex(task, matrix, owners)) {
      return run(source, graph, task);
    }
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

  static ValueType numeric(ValueType type) {
    if (type == ValueType.TEXT) {
      throw new Failure(Failure.Kind.NOT_A_NUMBER, "a multiply needs numbers");
    }
    return type;
  }
}
