package graphulo.server.store;

import graphulo.server.Failure;
import graphulo.server.Json;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.LabelRange;
import graphulo.server.block.Overlay;
import graphulo.server.block.ValueType;
import graphulo.server.index.Index;
import graphulo.server.index.IndexReader;
import graphulo.server.kernel.stream.Merge;
import graphulo.server.kernel.stream.Slices;
import graphulo.server.operator.Operators;
import graphulo.server.task.OperandCache;
import graphulo.server.task.Run;
import graphulo.server.task.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

/** An intermediate in the work table, as the client describes it. */
public final class Operand {
  public ValueType type;

  /** The runs of a layer ascend without overlap. Layers may overlap one another. */
  public List<List<Run>> layers;

  /** The monoid that settles an entry which several layers have. */
  public String combine;

  /** Whether it is known to equal its transpose. */
  public boolean symmetric;

  /** If not null, the runs stand for shelves of this, and are one layer. */
  public Index index;

  /** Of an index: the only rows that the step will keep, if it is known to drop the others. */
  public List<LabelRange> onlyRows;

  /** The same as a small vector's labels. */
  public Operand onlyRowsOf;

  /** Streams the rows for which the task is responsible. */
  public BlockStream share(Task task) {
    return merge(task, task.rows(), Overlay::of);
  }

  /** The same for a reader that only takes the entries in turn, and may get unsorted columns. */
  public BlockStream shareAsCells(Task task) {
    return merge(task, task.rows(), Overlay::forCells);
  }

  /** The same rows out of {@link #whole}, for a task that needs that anyway. */
  public BlockStream shareOfWhole(Task task) {
    return Slices.of(whole(task), task.rows(), task);
  }

  /** The same rows, of about this size, kept decoded for later steps if there is room to spare. */
  public BlockStream keptShare(Task task, long bytes) {
    if (OperandCache.hasRoomToKeep(task, bytes)) {
      try {
        return Slices.of(whole(task, task.rows()), LabelRange.ALL, task);
      } catch (Failure e) {
        if (e.kind() != Failure.Kind.BUSY && e.kind() != Failure.Kind.OPERAND_TOO_LARGE) {
          throw e;
        }
      }
    }
    return share(task);
  }

  public boolean isSameAs(Operand other) {
    return Json.format(this).equals(Json.format(other));
  }

  /** The operand in one piece, shared with the server's other tasks. */
  public Block whole(Task task) {
    return whole(task, LabelRange.ALL);
  }

  /** The same for some of its rows. */
  public Block whole(Task task, LabelRange rows) {
    String name = Json.format(List.of(this, rows));
    return OperandCache.whole(task, name, () -> merge(task, rows, Overlay::of));
  }

  /** The transposed pattern of what {@link #whole} gave, or null if there is no room for it. */
  public Block transposed(Task task, Block whole) {
    return symmetric ? whole : OperandCache.transposed(task, Json.format(this), whole);
  }

  private BlockStream merge(Task task, LabelRange rows, Function<List<Block>, Overlay> overlay) {
    if (index != null) {
      return fromIndex(task, rows);
    }
    List<BlockStream> streams = new ArrayList<>();
    for (List<Run> layer : layers) {
      // Layers are mostly merged once, and blocks that are kept cost the collector a copy.
      streams.add(RunReader.of(task, layer, rows, type, layers.size() == 1));
    }
    return Merge.of(streams, type, Operators.monoid(combine), overlay);
  }

  private BlockStream fromIndex(Task task, LabelRange rows) {
    List<Run> runs =
        layers.stream()
            .flatMap(List::stream)
            .filter(run -> rows.overlaps(run.first, run.last))
            .collect(Collectors.toList());
    List<LabelRange> ranges = new ArrayList<>(onlyRows == null ? List.of(rows) : onlyRows);
    if (onlyRowsOf != null) {
      ranges.clear();
      BlockStream labels = onlyRowsOf.merge(task, rows, Overlay::of);
      for (Block block = labels.next(); block != null; block = labels.next()) {
        ranges.addAll(TableReader.eachRow(block));
      }
    }
    ranges.replaceAll(rows::intersection);
    ranges.removeIf(Objects::isNull);
    return new IndexReader(task, index)
        .read(runs, type, ranges)
        .map(type, block -> block.slice(rows));
  }
}
