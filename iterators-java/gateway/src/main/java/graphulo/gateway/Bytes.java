package graphulo.gateway;

import java.nio.ByteBuffer;
import org.apache.hadoop.io.Text;

/** Copies Thrift's binary fields, which are windows on a whole frame. An absent field is empty. */
public final class Bytes {
  private Bytes() {}

  public static byte[] array(ByteBuffer field) {
    if (field == null) {
      return new byte[0];
    }
    byte[] bytes = new byte[field.remaining()];
    field.duplicate().get(bytes);
    return bytes;
  }

  public static Text text(ByteBuffer field) {
    return new Text(array(field));
  }
}
