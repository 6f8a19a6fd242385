package graphulo.server.iterator;

import graphulo.server.operation.Registry;

/** Maps or selects the entries from beneath, by value or by position. */
public final class ApplyIterator extends OperationIterator {
  public ApplyIterator() {
    super(Registry.APPLY);
  }
}
