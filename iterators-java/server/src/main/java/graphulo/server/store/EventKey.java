package graphulo.server.store;

import com.google.common.primitives.Bytes;
import graphulo.server.Json;
import graphulo.server.layout.Escaping;
import java.nio.ByteBuffer;
import org.apache.accumulo.core.data.Key;

/**
 * An event's family, qualifier and time as one column label, which sorts as the key does: the first
 * two escaped and each ended by 00, the time with all but its sign flipped, and a serial number.
 */
final class EventKey {
  private EventKey() {}

  static Key decode(byte[] row, byte[] column, byte[] visibility) {
    int timeAt = column.length - 2 * Long.BYTES;
    int familyEnd = Bytes.indexOf(column, (byte) 0);
    boolean isWhole = familyEnd >= 0 && familyEnd < timeAt - 1;
    byte[] family = isWhole ? Escaping.withZeros(column, 0, familyEnd) : null;
    byte[] qualifier = isWhole ? Escaping.withZeros(column, familyEnd + 1, timeAt - 1) : null;
    if (family == null || qualifier == null) {
      throw Json.invalid("a column is no event");
    }
    long time = ByteBuffer.wrap(column).getLong(timeAt) ^ Long.MAX_VALUE;
    return new Key(row, family, qualifier, visibility, time, false, false);
  }
}
