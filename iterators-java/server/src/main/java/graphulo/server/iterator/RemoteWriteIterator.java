package graphulo.server.iterator;

import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockCodec;
import graphulo.server.block.BlockStream;
import graphulo.server.store.Publication;
import graphulo.server.store.RunSummary;
import graphulo.server.store.RunWriter;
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
  static final class Settings {
    /**
     * "work" for the work table, "publication" for a plain table, "report" for a scalar, or
     * "samples" for a summary of a vector of weights.
     */
    String target;

    Publication publication;
    long skewSeed;
  }

  @Override
  Map.Entry<Key, Value> run(Task task, Range wanted) throws IOException {
    Settings settings = settings(Settings.class);
    BlockStream blocks = input(task);
    Report report = new Report();
    report.type = blocks.type();
    switch (settings.target) {
      case "work":
        RunWriter.write(task, blocks, settings.skewSeed, report);
        break;
      case "publication":
        settings.publication.write(task, blocks, report);
        break;
      case "report":
        Block scalar = blocks.next();
        report.scalar = scalar == null ? null : BlockCodec.encode(scalar.compact());
        break;
      case "samples":
        RunSummary.ofWeights(task, blocks, report);
        break;
      default:
        throw new Failure(Failure.Kind.INVALID, "unknown target '" + settings.target + "'");
    }
    report.provenance = task.provenance();
    report.usage = task.usage();
    return reportCell(task.partitionRow(), report);
  }

  @Override
  Key lastKey(Text row) {
    return reportKey(row);
  }
}
