package graphulo.server.operation.entry;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.LabelRange;
import graphulo.server.kernel.entry.Select;
import graphulo.server.operation.Operation;
import graphulo.server.operator.Instruction;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.List;
import java.util.function.Function;

/** Evaluates a traced expression on each entry. */
abstract class Evaluation implements Operation {
  List<Instruction> expression;

  /** The vectors in which the expression looks labels up. */
  List<Operand> vectors;

  /** The window to work in, where the vectors are too large to hold whole. */
  LabelRange rows;

  LabelRange columns;

  final BlockStream inWindow(BlockStream input) {
    return Select.columns(input, columns);
  }

  final Function<Instruction, Block> lookUps(Task task) {
    return lookUp ->
        vectors.get(lookUp.index).whole(task, lookUp.name.equals("row") ? rows : columns);
  }
}
