package graphulo.server.iterator;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.kernel.ElementWise;
import graphulo.server.kernel.Gram;
import graphulo.server.kernel.Kronecker;
import graphulo.server.kernel.LeastSquares;
import graphulo.server.kernel.Multiply;
import graphulo.server.kernel.Triangle;
import graphulo.server.operator.Builtin;
import graphulo.server.operator.Instruction;
import graphulo.server.operator.Operator;
import graphulo.server.operator.Operators;
import graphulo.server.operator.TracedOperator;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.List;

/** Combines the blocks from beneath with an intermediate: a multiply, or entry by entry. */
public final class TwoTableIterator extends BlockIterator {
  static final class Settings {
    String operation;

    Operand right;

    /** The operator, by name or as an expression. */
    String operator;

    List<Instruction> expression;

    /** A multiply's monoid, mask and triangle. */
    String add;

    Operand mask;
    Triangle triangle = Triangle.WHOLE;
    int atLeast;

    /** Whether to give each row's work in place of the product. */
    boolean weigh;

    /** Whether to keep what the mask lacks, not what it has. */
    boolean complement;

    /** What stands between two labels in a Kronecker product's. */
    byte[] separator;

    Operator operator() {
      return expression == null ? Operators.named(operator) : new TracedOperator(expression);
    }
  }

  @Override
  BlockStream open(Task task) {
    Settings settings = settings(Settings.class);
    BlockStream left = input(task);
    switch (settings.operation) {
      case "multiply":
        return multiply(left, settings, task);
      case "union":
        return ElementWise.union(left, settings.right.share(task), settings.operator());
      case "zero_filled_union":
        return ElementWise.zeroFilledUnion(left, settings.right.share(task), settings.operator());
      case "intersection":
        return ElementWise.intersection(left, settings.right.share(task), settings.operator());
      case "kronecker":
        return Kronecker.of(
            left, settings.right.whole(task), settings.operator(), settings.separator, task);
      case "gram":
        return Gram.of(left, settings.right == null ? null : settings.right.share(task), task);
      case "nnls":
        return LeastSquares.of(left, settings.right.whole(task), task);
      case "mask":
        return ElementWise.mask(left, settings.right.share(task), settings.complement);
      default:
        throw new Failure(Failure.Kind.INVALID, "unknown operation '" + settings.operation + "'");
    }
  }

  private static BlockStream multiply(BlockStream left, Settings settings, Task task) {
    Block right = settings.right.whole(task);
    Multiply.Settings multiply = new Multiply.Settings();
    multiply.add = Operators.monoid(settings.add);
    multiply.multiply = settings.operator();
    multiply.triangle = settings.triangle;
    if (settings.mask != null) {
      multiply.masking = settings.complement ? Multiply.Masking.EXCLUDE : Multiply.Masking.KEEP;
      Operand mask = settings.mask;
      multiply.mask =
          (mask.isSameAs(settings.right) ? mask.shareOfWhole(task) : mask.share(task)).pattern();
    }
    if (multiply.multiply == Builtin.PAIR) {
      boolean masked = multiply.masking == Multiply.Masking.KEEP;
      multiply.atLeast = multiply.add == Builtin.ANY ? 1 : masked ? settings.atLeast : 0;
      multiply.rightTransposed = masked ? settings.right.transposed(task, right) : null;
    }
    return settings.weigh
        ? Multiply.work(left, right, multiply, task)
        : Multiply.of(left, right, multiply, task);
  }
}
