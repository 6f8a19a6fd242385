package graphulo.server.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonPrimitive;
import com.google.gson.annotations.SerializedName;
import graphulo.server.Json;
import graphulo.server.block.EntrySorter;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** The ways in which other systems keep a separator out of a vertex's name. */
public enum Escaping {
  @SerializedName("none")
  NONE,
  /** 00 becomes 01 01, and 01 becomes 01 02, which keeps the order. Our events use it too. */
  @SerializedName("gaffer")
  GAFFER,
  /** As in a string literal. DataWave uses it. */
  @SerializedName("java")
  JAVA;

  private static final byte[] ONE = {1};
  private static final byte[] BACKSLASH = {'\\'};
  private static final int HEX_DIGITS = 4;

  static Escaping named(String name) {
    return Json.parse(new JsonPrimitive(name), Escaping.class, "a layout's escaping");
  }

  Term.Formula reversed(Term text) {
    return (result, cell) -> {
      text.of(cell);
      if (this == NONE || text.find(this == JAVA ? BACKSLASH : ONE, text.from) < 0) {
        result.setText(text.bytes, text.from, text.to);
        return;
      }
      EntrySorter.checkLength(text.length() / (2 + HEX_DIGITS));
      byte[] plain = this == JAVA ? fromLiteral(text) : withZeros(text.bytes, text.from, text.to);
      if (plain == null) {
        throw text.unreadable("has an escape that is cut short or unknown");
      }
      result.setText(plain, 0, EntrySorter.checkLength(plain.length));
    };
  }

  static byte[] withoutZeros(byte[] plain) {
    ByteArrayOutputStream escaped = new ByteArrayOutputStream();
    for (byte each : plain) {
      if (each == 0 || each == 1) {
        escaped.write(1);
        escaped.write(each + 1);
      } else {
        escaped.write(each);
      }
    }
    return escaped.toByteArray();
  }

  /** Undoes {@link #GAFFER}, or returns null if the bytes are not so escaped. */
  public static byte[] withZeros(byte[] escaped, int from, int to) {
    byte[] plain = new byte[to - from];
    int length = 0;
    for (int at = from; at < to; at++) {
      if (escaped[at] != 1) {
        plain[length++] = escaped[at];
      } else if (++at < to && (escaped[at] == 1 || escaped[at] == 2)) {
        plain[length++] = (byte) (escaped[at] - 1);
      } else {
        return null;
      }
    }
    return length == plain.length ? plain : Arrays.copyOf(plain, length);
  }

  private static byte[] fromLiteral(Term text) {
    String literal = new String(text.bytes, text.from, text.length(), UTF_8);
    StringBuilder plain = new StringBuilder();
    try {
      for (int at = 0; at < literal.length(); at++) {
        if (literal.charAt(at) != '\\') {
          plain.append(literal.charAt(at));
        } else if (literal.charAt(++at) == 'u') {
          plain.append((char) Integer.parseUnsignedInt(literal, at + 1, at + 1 + HEX_DIGITS, 16));
          at += HEX_DIGITS;
        } else {
          plain.append("\b\t\n\f\r\\\"'/".charAt("btnfr\\\"'/".indexOf(literal.charAt(at))));
        }
      }
    } catch (IndexOutOfBoundsException | NumberFormatException e) {
      return null;
    }
    // Half of a surrogate pair has no UTF-8, and a stand-in would make two vertices one.
    return UTF_8.newEncoder().canEncode(plain) ? plain.toString().getBytes(UTF_8) : null;
  }
}
