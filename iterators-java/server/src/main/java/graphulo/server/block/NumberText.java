package graphulo.server.block;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Locale;

/** Numbers as plain tables spell them: any decimal form is read, and integers get no ".0". */
public final class NumberText {
  /** Eighteen digits cannot overflow a long. */
  private static final int SAFE_DIGITS = 18;

  /** Below this, a whole double is written as an integer; every such integer is exact. */
  private static final double WHOLE_LIMIT = 1e15;

  /** Jackson's are several times quicker than Java 17's. Older Accumulos ship one without them. */
  private static final boolean HAS_QUICK_DOUBLES = hasQuickDoubles();

  private long word;

  /** The value that the last successful {@link #parse} found. */
  public long word() {
    return word;
  }

  /**
   * Returns the type of number that the text spells, or {@code TEXT} if none. Empty text is 1, as
   * in tables that store only a pattern.
   *
   * @throws ArithmeticException for an integer that does not fit in 64 bits
   */
  public ValueType parse(byte[] text) {
    if (text.length > SAFE_DIGITS) {
      return parseInFull(text);
    }
    long value = 0;
    for (byte character : text) {
      if (character < '0' || character > '9') {
        return parseInFull(text);
      }
      value = value * 10 + (character - '0');
    }
    word = text.length == 0 ? 1 : value;
    return ValueType.INT64;
  }

  private ValueType parseInFull(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1).strip();
    boolean signed = text.startsWith("-") || text.startsWith("+");
    boolean whole = text.length() > (signed ? 1 : 0);
    for (int i = signed ? 1 : 0; i < text.length(); i++) {
      char character = text.charAt(i);
      if (character < '0' || character > '9') {
        whole = false;
        // Java alone would also take "1d", "2f" and hexadecimal.
        if (".eE+-".indexOf(character) < 0) {
          return parseWord(text, signed);
        }
      }
    }
    try {
      word = whole ? Long.parseLong(text) : ValueType.bits(parseDouble(text));
      return whole ? ValueType.INT64 : ValueType.FLOAT64;
    } catch (NumberFormatException e) {
      if (whole) {
        throw new ArithmeticException("too many digits");
      }
      return ValueType.TEXT;
    }
  }

  private ValueType parseWord(String text, boolean signed) {
    switch (text.substring(signed ? 1 : 0).toLowerCase(Locale.ROOT)) {
      case "inf":
      case "infinity":
        word =
            ValueType.bits(
                text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
        return ValueType.FLOAT64;
      case "nan":
        word = ValueType.bits(Double.NaN);
        return ValueType.FLOAT64;
      default:
        return ValueType.TEXT;
    }
  }

  /** The number that the text spells, or NaN. */
  public static double parseReal(byte[] text) {
    NumberText parser = new NumberText();
    try {
      ValueType type = text.length == 0 ? ValueType.TEXT : parser.parse(text);
      return type == ValueType.INT64
          ? (double) parser.word
          : type == ValueType.FLOAT64 ? ValueType.real(parser.word) : Double.NaN;
    } catch (ArithmeticException e) {
      return Double.parseDouble(new String(text, ISO_8859_1));
    }
  }

  public static byte[] format(ValueType type, long word) {
    String text = type == ValueType.INT64 ? Long.toString(word) : format(ValueType.real(word));
    return text.getBytes(ISO_8859_1);
  }

  private static String format(double value) {
    boolean whole = Math.abs(value) < WHOLE_LIMIT && value == Math.rint(value);
    if (whole) {
      return Long.toString((long) value);
    }
    return HAS_QUICK_DOUBLES ? NumberOutput.toString(value, true) : Double.toString(value);
  }

  private static double parseDouble(String text) {
    return HAS_QUICK_DOUBLES ? NumberInput.parseDouble(text, true) : Double.parseDouble(text);
  }

  private static boolean hasQuickDoubles() {
    try {
      return NumberInput.parseDouble(NumberOutput.toString(0.5, true), true) == 0.5;
    } catch (LinkageError e) {
      return false;
    }
  }
}
