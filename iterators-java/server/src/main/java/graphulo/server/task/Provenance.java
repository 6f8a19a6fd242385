package graphulo.server.task;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import graphulo.server.table.TableDescription;
import java.util.Set;
import java.util.TreeSet;

/** What the cells that were read carried besides their values. */
public final class Provenance {
  /** Past this many bytes, labels are dropped. The client refuses far fewer, so none is missed. */
  private static final int MAX_VISIBILITY_BYTES = 1 << 16;

  // Enough for a warning to list. Some tables have a family for each vertex.
  private static final int MAX_FAMILIES = 16;
  private static final int MAX_FAMILY_BYTES = 200;

  /** Their visibility labels, a character to a byte. */
  private final Set<String> visibilities = new TreeSet<>();

  private transient int visibilityBytes;

  /** Some of their column families, in the same form. */
  private final Set<String> families = new TreeSet<>();

  /** Their newest timestamp. */
  private long newest;

  /** Null unless a layout was applied. */
  public Tally tally;

  /** A scan returns a cell that the table's default protects with its empty label. */
  public void addVisibility(byte[] label, TableDescription table) {
    byte[] inForce = label.length > 0 ? label : table.defaultVisibility;
    if (inForce.length > 0) {
      addVisibility(new String(inForce, ISO_8859_1));
    }
  }

  public void addVisibility(String label) {
    if (visibilityBytes <= MAX_VISIBILITY_BYTES && visibilities.add(label)) {
      visibilityBytes += label.length();
    }
  }

  public void addFamily(byte[] family) {
    if (families.size() < MAX_FAMILIES) {
      families.add(new String(family, 0, Math.min(family.length, MAX_FAMILY_BYTES), ISO_8859_1));
    }
  }

  public void addTimestamp(long timestamp) {
    newest = Math.max(newest, timestamp);
  }

  public void add(Provenance other) {
    other.visibilities.forEach(this::addVisibility);
    other.families.forEach(family -> addFamily(family.getBytes(ISO_8859_1)));
    addTimestamp(other.newest);
    if (other.tally != null) {
      tally = tally == null ? new Tally() : tally;
      tally.add(other.tally);
    }
  }
}
