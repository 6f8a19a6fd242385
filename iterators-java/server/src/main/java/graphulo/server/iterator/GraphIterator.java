package graphulo.server.iterator;

import graphulo.server.operation.Registry;

/** Runs a kernel on an indexed matrix, from the vector beneath. Many rounds may be one task. */
public final class GraphIterator extends OperationIterator {
  public GraphIterator() {
    super(Registry.GRAPH);
  }
}
