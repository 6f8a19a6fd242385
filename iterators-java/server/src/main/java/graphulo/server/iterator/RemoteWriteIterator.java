package graphulo.server.iterator;

import graphulo.server.block.BlockStream;
import graphulo.server.operation.Registry;
import graphulo.server.operation.Sink;
import graphulo.server.task.Report;
import graphulo.server.task.Task;
import java.io.IOException;
import java.util.Map;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.hadoop.io.Text;

/** Sends the blocks from beneath on, and returns one cell: the task's report. */
public final class RemoteWriteIterator extends TaskIterator {
  @Override
  Map.Entry<Key, Value> run(Task task, Range wanted) throws IOException {
    Sink sink = Registry.SINKS.parse(settings());
    BlockStream blocks = input(task);
    Report report = new Report();
    report.type = blocks.type();
    sink.write(blocks, task, report);
    report.provenance = task.provenance();
    report.usage = task.usage();
    report.notes = task.notes();
    return reportCell(task.partitionRow(), report);
  }

  @Override
  Key lastKey(Text row) {
    return reportKey(row);
  }
}
