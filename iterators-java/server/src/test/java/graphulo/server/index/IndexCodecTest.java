package graphulo.server.index;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.io.BaseEncoding;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

/** Snapshots store these bytes, so they must never change. */
final class IndexCodecTest {
  @Test
  void idsOfEveryWidth() {
    check(0xFF, "01" + "01" + "ff");
    check(0xFFFF, "02" + "0100" + "ffff");
    check(0x10000, "03" + "010000" + "000001");
    check(0xFFFFFF, "03" + "010000" + "ffffff");
    check(0x1000000, "04" + "01000000" + "00000001");
  }

  private static void check(int column, String widthAndColumns) {
    int[] columns = {1, column};
    byte[] cell = IndexCodec.encode(new Piece(new int[] {7}, new int[] {2}, columns));
    String rowsAndLengths = "010000000107" + "010000000102";
    assertEquals(
        rowsAndLengths + "02000000" + widthAndColumns,
        BaseEncoding.base16().lowerCase().encode(cell));
    assertArrayEquals(columns, IndexCodec.piece(ByteBuffer.wrap(cell)).columns);
  }
}
