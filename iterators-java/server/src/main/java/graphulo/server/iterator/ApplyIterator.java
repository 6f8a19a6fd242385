package graphulo.server.iterator;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.LabelRange;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.Apply;
import graphulo.server.kernel.Noise;
import graphulo.server.kernel.Relabel;
import graphulo.server.kernel.Select;
import graphulo.server.kernel.Transpose;
import graphulo.server.kernel.TrussPeeling;
import graphulo.server.operator.Instruction;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.List;
import java.util.function.Function;

/** Maps or selects the entries from beneath, by value or by position. */
public final class ApplyIterator extends BlockIterator {
  static final class Settings {
    String operation;

    List<Instruction> expression;

    /** The vectors in which the expression looks labels up. */
    List<Operand> vectors = List.of();

    /** The window to work in, where the vectors are too large to hold whole. */
    LabelRange rows = LabelRange.ALL;

    LabelRange columns = LabelRange.ALL;

    /** How many entries of each row "top" keeps, or how many of a vector "top_rows". */
    int count;

    /** The value that "text" gives every entry, or the name of a vector's "column". */
    byte[] text;

    long seed;
  }

  @Override
  BlockStream open(Task task) {
    Settings settings = settings(Settings.class);
    Function<Instruction, Block> vectors =
        lookUp ->
            settings
                .vectors
                .get(lookUp.index)
                .whole(task, lookUp.name.equals("row") ? settings.rows : settings.columns);
    switch (settings.operation) {
      case "map":
        return Apply.map(
            Select.columns(input(task), settings.columns), settings.expression, vectors, task);
      case "select":
        return Apply.select(
            Select.columns(input(task), settings.columns), settings.expression, vectors, task);
      case "pattern":
        return input(task).pattern();
      case "random":
        return Noise.of(input(task), settings.seed);
      case "text":
        return Apply.fill(input(task), settings.text);
      case "diagonal":
        return Relabel.diagonal(input(task));
      case "column":
        return Relabel.column(input(task), settings.text);
      case "labels":
        return Relabel.columnAsValue(input(task));
      case "one_hot":
        return input(task).map(ValueType.INT64, Block::oneHot);
      case "flip":
        BlockStream line = input(task);
        return line.map(line.type(), Transpose::of);
      case "peel":
        return TrussPeeling.of(input(task), task);
      case "top":
        return Select.topPerRow(input(task), settings.count, task);
      case "top_rows":
        return Select.topRows(input(task), settings.count, task);
      default:
        throw new Failure(Failure.Kind.INVALID, "unknown operation '" + settings.operation + "'");
    }
  }
}
