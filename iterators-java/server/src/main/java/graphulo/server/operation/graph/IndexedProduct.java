package graphulo.server.operation.graph;

import graphulo.server.Json;
import graphulo.server.block.BlockStream;
import graphulo.server.block.ValueType;
import graphulo.server.index.OpenIndex;
import graphulo.server.kernel.graph.SemiringProduct;
import graphulo.server.operation.BinaryFunction;
import graphulo.server.operator.Operator;
import graphulo.server.operator.Operators;
import graphulo.server.store.Operand;
import graphulo.server.task.Task;
import java.util.BitSet;

/** The source times the matrix, or the matrix times the source, over a semiring. */
public final class IndexedProduct extends GraphKernel {
  String add;
  BinaryFunction function;
  boolean withValues;
  boolean matrixFirst;

  /** Whether the source's labels meet the matrix's columns, and not its rows. */
  boolean ofTranspose;

  @Json.Optional Operand mask;

  /** Whether to compute the places that the mask lacks, not those that it has. */
  boolean complement;

  @Override
  BlockStream run(BlockStream source, OpenIndex graph, Task task) {
    Operator multiply = function.operator();
    boolean readsValues = withValues && (matrixFirst ? multiply.usesLeft() : multiply.usesRight());
    BlockStream vector =
        (matrixFirst ? multiply.usesRight() : multiply.usesLeft()) ? source : source.pattern();
    ValueType ofMatrix = readsValues ? graph.type() : ValueType.INT64;
    ValueType type =
        numeric(
            matrixFirst
                ? multiply.type(ofMatrix, vector.type())
                : multiply.type(vector.type(), ofMatrix));
    SemiringProduct product =
        new SemiringProduct(graph, Operators.monoid(add), multiply, matrixFirst, type);
    graph.vectors().forEach(vector.as(type), product::set);
    if (mask != null) {
      BitSet places = graph.vectors().ids(mask.share(task));
      places.flip(0, complement ? graph.vertices() : 0);
      product.limitTo(places);
    }
    return graph.vectors().blocks(product.run(readsValues, ofTranspose), type, product::total);
  }
}
