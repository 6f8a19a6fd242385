package graphulo.server.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import graphulo.server.workspace.WorkTable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;

/** Where a snapshot's table has its cells, and the checksum that each begins with. */
public final class SnapshotCells {
  public static final String HEADER_ROW = "header";

  private SnapshotCells() {}

  /** Each cell has a row to itself, so that the table can be split anywhere. */
  public static String row(int part, String shelf, String qualifier) {
    return WorkTable.row(part) + "/" + shelf + "/" + qualifier;
  }

  public static byte[] seal(String snapshot, String row, ByteBuffer body) {
    return ByteBuffer.allocate(Integer.BYTES + body.remaining())
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(checksum(snapshot, row, body))
        .put(body)
        .array();
  }

  /** The body, or null unless this very snapshot wrote it in this very row. */
  static ByteBuffer unseal(String snapshot, String row, byte[] value) {
    if (value.length < Integer.BYTES) {
      return null;
    }
    ByteBuffer cell = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN);
    int expected = cell.getInt();
    return expected == checksum(snapshot, row, cell) ? cell : null;
  }

  private static int checksum(String snapshot, String row, ByteBuffer body) {
    CRC32 sum = new CRC32();
    sum.update((snapshot + row).getBytes(UTF_8));
    sum.update(body.duplicate());
    return (int) sum.getValue();
  }
}
