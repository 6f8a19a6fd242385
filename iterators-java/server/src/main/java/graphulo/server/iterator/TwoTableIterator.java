package graphulo.server.iterator;

import graphulo.server.operation.Registry;

/** Combines the blocks from beneath with an intermediate: a multiply, or entry by entry. */
public final class TwoTableIterator extends OperationIterator {
  public TwoTableIterator() {
    super(Registry.TWO_TABLE);
  }
}
