package graphulo.server.layout;

import graphulo.server.Json;
import graphulo.server.block.NumberText;
import graphulo.server.block.ValueType;
import graphulo.server.table.Encoding;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.apache.accumulo.core.client.lexicoder.DoubleLexicoder;
import org.apache.accumulo.core.client.lexicoder.Encoder;
import org.apache.accumulo.core.client.lexicoder.FloatLexicoder;
import org.apache.accumulo.core.client.lexicoder.IntegerLexicoder;
import org.apache.accumulo.core.client.lexicoder.LongLexicoder;
import org.apache.accumulo.core.client.lexicoder.ULongLexicoder;
import org.apache.accumulo.core.iterators.LongCombiner;

/** The terms that read a number out of bytes. */
final class Numbers {
  private Numbers() {}

  /** Returns false if the bytes are not one such number, and nothing else. */
  private interface Decoder {
    boolean decode(byte[] bytes, Term result);
  }

  static Term.Formula decoded(Term text, String encoding) {
    Decoder decoder = decoder(encoding);
    String problem = encoding.equals("text") ? "is no number" : "is no " + encoding + " number";
    byte[][] last = {null};
    return (result, cell) -> {
      text.of(cell);
      // Counts repeat a great deal, and the result still holds the last.
      if (last[0] == null || text.compareTo(last[0]) != 0) {
        last[0] = text.copy();
        if (last[0].length == 0 || !decoder.decode(last[0], result)) {
          throw text.unreadable(problem);
        }
      }
    };
  }

  /** A cell's whole value, as a plain read takes it: in its combiner's encoding, and 1 if empty. */
  static Term.Formula asTheTableSpells(Term value) {
    Decoder decimal = decoder("text");
    return (result, cell) -> {
      byte[] bytes = value.of(cell).length() == value.bytes.length ? value.bytes : value.copy();
      Encoding encoding =
          cell.table.hasEncodings()
              ? cell.table.encodingOf(
                  cell.key.getColumnFamilyData(), cell.key.getColumnQualifierData())
              : Encoding.TEXT;
      Long integer = encoding.decode(bytes);
      if (integer != null) {
        result.setInteger(integer);
      } else if (!(encoding.isText() && decimal.decode(bytes, result))) {
        throw value.unreadable(
            "is no number in the encoding "
                + encoding.name()
                + "; if the table has another, name it with encoding=, and to ignore the values,"
                + " pass combine=\"count\"");
      }
    };
  }

  private static Decoder decoder(String encoding) {
    switch (encoding) {
      case "text":
        return decimal();
      case "varlen":
        return integers(LongCombiner.VAR_LEN_ENCODER);
      case "fixedlen":
        return integers(LongCombiner.FIXED_LEN_ENCODER);
      case "long_lexicoder":
        return integers(new LongLexicoder());
      case "ulong_lexicoder":
        return integers(new ULongLexicoder());
      case "integer_lexicoder":
        return integers(new IntegerLexicoder());
      case "double_lexicoder":
        return strictly(new DoubleLexicoder(), (real, result) -> result.setReal(real));
      case "float_lexicoder":
        return strictly(new FloatLexicoder(), (real, result) -> result.setReal(real));
      // Gaffer's put the bits in order as the lexicoders do, but then write them as signed.
      case "gaffer_double":
        return strictly(
            new LongLexicoder(),
            (bits, result) ->
                result.setReal(ValueType.real(bits < 0 ? bits ^ Long.MIN_VALUE : ~bits)));
      case "gaffer_float":
        return strictly(
            new IntegerLexicoder(),
            (bits, result) ->
                result.setReal(Float.intBitsToFloat(bits < 0 ? bits ^ Integer.MIN_VALUE : ~bits)));
      default:
        throw Json.invalid("there is no encoding '" + encoding + "'");
    }
  }

  private static Decoder decimal() {
    NumberText numbers = new NumberText();
    return (bytes, result) -> {
      ValueType type = numbers.parse(bytes);
      result.setNumber(type, numbers.word());
      return type != ValueType.TEXT;
    };
  }

  private static <T extends Number> Decoder integers(Encoder<T> encoder) {
    return strictly(encoder, (integer, result) -> result.setInteger(integer.longValue()));
  }

  /** Accumulo's decoders pass over bytes that are left, which would hide a wrong encoding. */
  private static <T> Decoder strictly(Encoder<T> encoder, BiConsumer<T, Term> set) {
    return (bytes, result) -> {
      try {
        T number = encoder.decode(bytes);
        set.accept(number, result);
        return Arrays.equals(encoder.encode(number), bytes);
      } catch (RuntimeException e) {
        return false;
      }
    };
  }

  /** One of Gaffer's properties, each of which follows its length. One that is absent is empty. */
  static Term.Formula slot(Term text, long index) {
    return (result, cell) -> {
      int at = text.of(cell).from;
      long length = 0;
      for (long slot = 0; slot <= index && at < text.to; slot++) {
        byte first = text.bytes[at++];
        int digits = first >= 0 ? 0 : -112 - first;
        if ((first < 0 && (digits < 1 || digits > Integer.BYTES)) || digits > text.to - at) {
          throw text.unreadable("is not a list of Gaffer's properties");
        }
        for (length = Math.max(first, 0); digits > 0; digits--) {
          length = length << Byte.SIZE | Byte.toUnsignedInt(text.bytes[at++]);
        }
        if (length > text.to - at) {
          throw text.unreadable("is not a list of Gaffer's properties");
        }
        at += (int) length;
        length = slot == index ? length : 0;
      }
      result.setText(text.bytes, at - (int) length, at);
    };
  }
}
