package graphulo.server.store;

import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.Place;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.task.Report;
import graphulo.server.task.Run;
import graphulo.server.task.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Describes a run as its blocks go by, in a size that does not depend on the run's. */
public final class RunSummary {
  private static final int SAMPLES = 32;

  final Run run = new Run();
  private List<byte[]> rows = new ArrayList<>();
  private List<Long> entries = new ArrayList<>();
  private Place last;
  private long rowLength;
  private long stride = 1;
  private long nextSample = 1;
  private double least = Double.POSITIVE_INFINITY;

  RunSummary(Task task, int partition, String suffix) {
    run.partition = partition;
    run.name = task.newRunName() + suffix;
  }

  boolean isContinuedBy(Block block) {
    return last == null || last.isBefore(block.first());
  }

  /** Reports a run that is not kept, in which each of a vector's values counts as entries. */
  public static void ofWeights(Task task, BlockStream weights, Report report) {
    RunSummary summary = new RunSummary(task, task.partition(), "");
    for (Block block = weights.next(); block != null; block = weights.next()) {
      summary.add(block, block.values::get);
    }
    if (summary.last != null) {
      report.runs.add(summary.finish());
    }
  }

  void add(Block block) {
    add(block, row -> block.starts[row + 1] - block.starts[row]);
  }

  private void add(Block block, IntToLongFunction weightOfRow) {
    for (int row = 0; row < block.rows.size(); row++) {
      long weight = weightOfRow.applyAsLong(row);
      run.entries += weight;
      rowLength = weight + (row == 0 && Arrays.equals(run.last, block.firstRow()) ? rowLength : 0);
      run.longestRow = Math.max(run.longestRow, rowLength);
      if (run.entries >= nextSample) {
        rows.add(block.rows.get(row));
        entries.add(run.entries);
        if (rows.size() == 4 * SAMPLES) {
          thinTo(2 * SAMPLES);
          stride = Math.max(stride, run.entries / (2 * SAMPLES));
        }
        nextSample = run.entries + stride;
      }
    }
    run.first = run.first == null ? block.firstRow() : run.first;
    last = block.last();
    run.last = last.row;
    run.blocks++;
    run.rows += block.rows.size();
    run.ones &= block.values.isOnes();
    run.width = Math.max(run.width, block.columns.size());
    run.bytes += block.bytes();
  }

  /** Spares algorithms a pass to check their weights. Call it for every block, or for none. */
  void noteValues(Block block) {
    Values values = block.values;
    if (values.isOnes()) {
      least = Math.min(least, 1);
    } else if (values.type == ValueType.INT64) {
      least =
          Math.min(
              least, (double) Arrays.stream(values.words(0), 0, block.entries()).min().orElse(0));
    } else if (values.type == ValueType.TEXT) {
      least = Double.NaN;
    } else {
      double lowest = Double.POSITIVE_INFINITY;
      boolean finite = true;
      for (int entry = 0; entry < block.entries(); entry++) {
        double value = ValueType.real(values.get(entry));
        finite &= Double.isFinite(value);
        lowest = value < lowest ? value : lowest;
      }
      least = finite ? Math.min(least, lowest) : Double.NaN;
    }
  }

  Run finish() {
    run.least = Double.isFinite(least) ? least : null;
    thinTo(SAMPLES);
    run.sampleRows = rows;
    run.sampleEntries = entries;
    return run;
  }

  /** Keeps the samples that come closest to cutting the entries into equal parts. */
  private void thinTo(int count) {
    long total = entries.get(entries.size() - 1);
    List<byte[]> keptRows = new ArrayList<>();
    List<Long> keptEntries = new ArrayList<>();
    long part = 0;
    for (int i = 0; i < rows.size(); i++) {
      long reached = entries.get(i) * count / total;
      if (reached > part) {
        part = reached;
        keptRows.add(rows.get(i));
        keptEntries.add(entries.get(i));
      }
    }
    rows = keptRows;
    entries = keptEntries;
  }
}
