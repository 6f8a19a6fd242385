package graphulo.server.index;

import graphulo.server.Failure;
import graphulo.server.Json;
import graphulo.server.block.ValueType;
import graphulo.server.kernel.graph.Crew;
import graphulo.server.kernel.graph.Graph;
import graphulo.server.kernel.graph.Tiles;
import graphulo.server.task.Helpers;
import graphulo.server.task.IndexCache;
import graphulo.server.task.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** An index as one task's kernel sees it. Closing it gives back the tiles and the helpers. */
public final class OpenIndex implements Graph, AutoCloseable {
  /** The cell, the piece and the tile, for each thread that streams. */
  private static final int COPIES = 3;

  /** Leaves some of the room for the dictionary's pages, and for other tasks. */
  private static final double MOST_FOR_TILES = 0.8;

  private final Task task;
  private final Index index;
  private final BitSet owned = new BitSet();
  private final Shelves shelves;
  private final Dictionary dictionary;
  private final DenseVectors vectors;
  private final IndexCache.Lease lease;
  private final List<Helpers> crews = new ArrayList<>();
  private long promisedBytes;

  /** Takes the partition whose task works on each part. */
  public OpenIndex(Task task, Index index, List<Integer> owners) {
    this.task = task;
    this.index = index;
    if (owners.size() != index.parts.size()) {
      throw Json.invalid("each part of an index needs one owner");
    }
    // The options say how many there are, so nothing is allocated for them unchecked.
    if ((long) Long.BYTES * index.vertices() > task.largestArray()) {
      throw new Failure(
          Failure.Kind.OUT_OF_MEMORY,
          "a value for each vertex does not fit in a tablet server's heap");
    }
    task.reserve().atLeast(index.vertices() / Byte.SIZE);
    for (int part = 0, first = 0; part < owners.size(); part++) {
      int stop = first + index.parts.get(part).vertices;
      owned.set(first, stop, owners.get(part) == task.partition());
      first = stop;
    }
    shelves = new Shelves(task, index);
    dictionary = new Dictionary(task, shelves, index);
    vectors = new DenseVectors(dictionary, task);
    lease = new IndexCache.Lease(task);
  }

  public Dictionary dictionary() {
    return dictionary;
  }

  public DenseVectors vectors() {
    return vectors;
  }

  @Override
  public int vertices() {
    return dictionary.size();
  }

  @Override
  public BitSet owned() {
    return owned;
  }

  @Override
  public long entries() {
    SideTiles rows = side(part -> part.forward, false);
    return IntStream.range(0, rows.bounds().length - 1).mapToLong(rows::entries).sum();
  }

  @Override
  public ValueType type() {
    return index.type;
  }

  @Override
  public boolean hasBackward() {
    return index.parts.stream().allMatch(part -> part.backward != null);
  }

  @Override
  public boolean isSymmetric() {
    return index.parts.stream()
        .allMatch(part -> Json.format(part.forward).equals(Json.format(part.backward)));
  }

  @Override
  public void reserve(long bytes) {
    task.reserve().atLeast(bytes);
  }

  @Override
  public long room() {
    return task.room() - promisedBytes;
  }

  @Override
  public long largestArray() {
    return task.largestArray();
  }

  @Override
  public void check() {
    task.checkWanted();
  }

  @Override
  public void visited(long entries) {
    task.multiplied(entries);
  }

  @Override
  public Crew crew(long bytesPerMember) {
    reserve(bytesPerMember);
    int affordable = (int) Math.min(Short.MAX_VALUE, task.room() / 4 / (bytesPerMember + 1));
    Helpers crew = new Helpers(task, affordable);
    crews.add(crew);
    reserve(bytesPerMember * (crew.size() - 1));
    return crew;
  }

  @Override
  public Tiles forward(boolean withValues, Reach reach) {
    return open(side(part -> part.forward, withValues), reach);
  }

  @Override
  public Tiles backward(boolean withValues, Reach reach) {
    return open(side(part -> part.backward, withValues), reach);
  }

  @Override
  public Tiles undirected(Reach reach) {
    if (isSymmetric()) {
      return forward(false, reach);
    }
    // The transpose has the same key, and the same tiles.
    Index.Shelf labels = index.parts.get(0).labels;
    return open(
        new UndirectedTiles(
            side(part -> part.forward, false),
            side(part -> part.backward, false),
            lease,
            tile -> shelves.key(labels, "undirected " + tile)),
        reach);
  }

  private SideTiles side(Function<Index.Part, Index.Side> sideOf, boolean withValues) {
    if (index.parts.stream().map(sideOf).anyMatch(Objects::isNull)) {
      throw Json.invalid("the index lacks a side that the operation needs");
    }
    if (withValues && index.type == ValueType.TEXT) {
      throw new Failure(Failure.Kind.NOT_A_NUMBER, "a multiply needs numbers");
    }
    return new SideTiles(shelves, lease, index, sideOf, withValues);
  }

  private Tiles open(Tiles.Loader loader, Reach reach) {
    int[] bounds = loader.bounds();
    int[] reached =
        IntStream.range(0, bounds.length - 1)
            .filter(tile -> reach == Reach.ALL_ROWS || owned.get(bounds[tile]))
            .toArray();
    long largest = Arrays.stream(reached).mapToLong(loader::bytes).max().orElse(0);
    int threads = crews.stream().mapToInt(Helpers::size).max().orElse(1);
    reserve(COPIES * largest * threads);
    long bytes =
        Math.min(loader.totalBytes(), Arrays.stream(reached).mapToLong(loader::bytes).sum());
    long allowed = (long) (task.room() * MOST_FOR_TILES);
    boolean isResident = promisedBytes + bytes <= allowed;
    promisedBytes += isResident ? bytes : 0;
    lease.allow(allowed - promisedBytes);
    return new Tiles(loader, reached, isResident);
  }

  @Override
  public void close() {
    lease.release();
    crews.forEach(Helpers::release);
  }
}
