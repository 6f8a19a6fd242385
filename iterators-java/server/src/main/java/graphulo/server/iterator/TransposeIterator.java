package graphulo.server.iterator;

import graphulo.server.operation.Registry;

/** Swaps the rows and columns from beneath. */
public final class TransposeIterator extends OperationIterator {
  public TransposeIterator() {
    super(Registry.TRANSPOSE);
  }
}
