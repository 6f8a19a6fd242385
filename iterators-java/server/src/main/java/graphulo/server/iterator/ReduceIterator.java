package graphulo.server.iterator;

import graphulo.server.operation.Registry;

/** Folds the rows, the columns or all of the entries from beneath with a monoid. */
public final class ReduceIterator extends OperationIterator {
  public ReduceIterator() {
    super(Registry.REDUCE);
  }
}
