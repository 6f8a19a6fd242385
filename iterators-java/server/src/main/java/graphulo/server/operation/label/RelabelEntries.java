package graphulo.server.operation.label;

import graphulo.server.block.BlockStream;
import graphulo.server.kernel.shuffle.Relabel;
import graphulo.server.operation.Operation;
import graphulo.server.operator.LabelExpression;
import graphulo.server.operator.Operators;
import graphulo.server.task.Task;
import java.util.List;

/** Gives the entries new labels, in runs that the next step merges. */
public final class RelabelEntries implements Operation {
  List<LabelExpression.Operation> row;
  List<LabelExpression.Operation> column;
  String monoid;

  @Override
  public BlockStream apply(BlockStream input, Task task) {
    return Relabel.of(
        input,
        new LabelExpression(row),
        new LabelExpression(column),
        Operators.monoid(monoid),
        task);
  }
}
