package graphulo.server.task;

import java.util.List;

/** Ascending rows that one attempt wrote, as blocks in the work table or as a file. */
public final class Run {
  public int partition;

  /** Unique to the attempt, so that one which Accumulo silently repeats disturbs nothing. */
  public String name;

  public int blocks;

  /** How many of the first blocks to leave out, where a run is read a panel at a time. */
  public int skipped;

  public byte[] first;
  public byte[] last;

  public long entries;
  public long rows;
  public long bytes;

  /** How many cells it has in the work table, by which a client tells that none is lost. */
  public int cells;

  /** Of those cells, by which a client tells that a run made again is the same. */
  public long checksum;

  /** For a shelf of an index: the size of its cells. */
  public long storedBytes;

  /** The most columns that one of its blocks has. */
  public int width;

  /** The most entries that one of its rows has. */
  public long longestRow;

  /** Whether every value is the integer 1. */
  public boolean ones = true;

  /** No value is less. Null unless all are known to be finite numbers. */
  public Double least;

  /** The sum of its blocks' {@code SymmetryHash}, or null if that is not known. */
  public Long symmetryHash;

  /** A few rows, and how many entries the run has up to and including each, to plan cuts by. */
  public List<byte[]> sampleRows;

  public List<Long> sampleEntries;
}
