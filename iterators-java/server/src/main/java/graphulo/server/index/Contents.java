package graphulo.server.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import graphulo.server.Json;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The manifest of a shelf: what each of its cells holds. */
public final class Contents {
  public static final String QUALIFIER = "manifest";

  /** How many labels a page has, or entries a piece. */
  public final List<Integer> sizes = new ArrayList<>();

  /** Of pages. */
  public final List<byte[]> firstLabels = new ArrayList<>();

  // Of pieces, as ids.
  public final List<Integer> firstRows = new ArrayList<>();
  public final List<Integer> lastRows = new ArrayList<>();

  public byte[] encode() {
    return Json.format(this).getBytes(UTF_8);
  }

  static Contents decode(ByteBuffer bytes) {
    return Json.parse(UTF_8.decode(bytes).toString(), Contents.class);
  }

  long bytes() {
    return 96L * sizes.size() + firstLabels.stream().mapToLong(label -> label.length).sum();
  }
}
