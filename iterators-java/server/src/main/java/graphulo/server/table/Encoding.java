package graphulo.server.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import graphulo.server.block.NumberText;
import graphulo.server.block.ValueType;
import org.apache.accumulo.core.client.lexicoder.Encoder;

/** How a column's cells spell their values. Only a combiner's settings can tell. */
public final class Encoding {
  /** Numbers in decimal, or any other text. */
  public static final Encoding TEXT = new Encoding(Form.TEXT, "text", null);

  static final Encoding INTEGER_TEXT = new Encoding(Form.INTEGER_TEXT, "STRING", null);
  static final Encoding DECIMAL_TEXT = new Encoding(Form.DECIMAL_TEXT, "BigDecimal", null);

  private enum Form {
    TEXT,
    INTEGER_TEXT,
    DECIMAL_TEXT,
    BINARY_INTEGER,
    /** Such as an array, or what an encoder that cannot be loaded writes. */
    OPAQUE
  }

  private final Form form;
  private final String name;
  private final Encoder<Long> encoder;

  private Encoding(Form form, String name, Encoder<Long> encoder) {
    this.form = form;
    this.name = name;
    this.encoder = encoder;
  }

  static Encoding binary(String name, Encoder<Long> encoder) {
    return new Encoding(Form.BINARY_INTEGER, name, encoder);
  }

  static Encoding opaque(String name) {
    return new Encoding(Form.OPAQUE, name, null);
  }

  public String name() {
    return name;
  }

  /** Whether a value can be parsed as it stands. */
  public boolean isText() {
    return form != Form.BINARY_INTEGER && form != Form.OPAQUE;
  }

  /** The integer in a value that is not text, or null if it holds none. */
  public Long decode(byte[] value) {
    try {
      return encoder == null ? null : encoder.decode(value);
    } catch (RuntimeException e) {
      return null;
    }
  }

  /** A number as a cell holds it, or null if the combiner could not read it. */
  public byte[] encode(ValueType type, long word) {
    boolean isReal = type == ValueType.FLOAT64;
    double real = ValueType.real(word);
    if (form == Form.TEXT || form == Form.DECIMAL_TEXT) {
      boolean fits = form == Form.TEXT || !isReal || Double.isFinite(real);
      return fits ? NumberText.format(type, word) : null;
    }
    boolean isWhole = !isReal || (real == Math.rint(real) && Math.abs(real) < 0x1p63);
    if (form == Form.OPAQUE || !isWhole) {
      return null;
    }
    long integer = isReal ? (long) real : word;
    try {
      return encoder == null
          ? Long.toString(integer).getBytes(ISO_8859_1)
          : encoder.encode(integer);
    } catch (RuntimeException e) {
      return null;
    }
  }

  /** What {@link #encode} takes, for a message. */
  public String holds() {
    switch (form) {
      case DECIMAL_TEXT:
        return "finite numbers";
      case OPAQUE:
        return name;
      default:
        return "64-bit integers";
    }
  }
}
