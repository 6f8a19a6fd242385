package graphulo.server.index;

import graphulo.server.Json;
import graphulo.server.block.ValueType;
import java.util.List;

/**
 * A matrix whose labels are numbered from 0 in their order, as the client describes it. Rows and
 * columns share the numbers, which are called ids. docs/snapshots.md gives the stored form.
 */
public final class Index implements Json.Complete {
  /** The table of a snapshot, or null if the cells are in the work table. */
  @Json.Optional public String table;

  /** Tells a snapshot from every other, also from one that has taken its name. */
  @Json.Optional public String id;

  public ValueType type;

  /** Consecutive ranges of ids. */
  public List<Part> parts;

  /** Numbered cells that one task wrote, and their manifest. */
  public static final class Shelf implements Json.Complete {
    public int partition;
    public String name;
    public int cells;
  }

  /** Some rows of the matrix, or of its transpose. */
  public static final class Side implements Json.Complete {
    /** Null if they have no entry. */
    @Json.Optional public Shelf pieces;

    /** A cell for each piece, or null if all values are 1. */
    @Json.Optional public Shelf values;
  }

  /** A range of ids, with their labels and rows. */
  public static final class Part implements Json.Complete {
    public int vertices;
    public Shelf labels;

    /** Null while only the labels are written. */
    @Json.Optional public Side forward;

    /** Null if the transpose is not at hand. The same as the other in a symmetric matrix. */
    @Json.Optional public Side backward;
  }

  public int vertices() {
    return parts.stream().mapToInt(each -> each.vertices).reduce(0, Math::addExact);
  }
}
