package graphulo.server.iterator;

import graphulo.server.operation.Registry;

/** Gives the entries from beneath new labels. */
public final class RelabelIterator extends OperationIterator {
  public RelabelIterator() {
    super(Registry.RELABEL);
  }
}
