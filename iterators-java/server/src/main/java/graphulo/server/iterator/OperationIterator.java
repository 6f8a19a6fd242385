package graphulo.server.iterator;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Operation;
import graphulo.server.operation.Registry;
import graphulo.server.task.Task;

/** Runs the operation that its settings name on the blocks from beneath. */
abstract class OperationIterator extends BlockIterator {
  private final Registry<Operation> operations;

  OperationIterator(Registry<Operation> operations) {
    this.operations = operations;
  }

  @Override
  final BlockStream open(Task task) {
    return operations.parse(settings()).apply(input(task), task);
  }
}
