package graphulo.server.layout;

import com.google.common.primitives.Ints;
import graphulo.server.Json;
import graphulo.server.block.ValueType;

/** Finds a field in a protobuf message by its number, with no schema. */
final class Protobuf {
  // The wire types.
  private static final int VARINT = 0;
  private static final int FIXED64 = 1;
  private static final int BYTES = 2;
  private static final int FIXED32 = 5;
  private static final int ABSENT = -1;

  private final Term message;
  private final long wanted;
  private int at;
  private boolean isBroken;

  // Of the wanted field's last occurrence, which is the one that counts.
  private int wireType;
  private long word;
  private int end;

  private Protobuf(Term message, long wanted) {
    this.message = message;
    this.wanted = wanted;
  }

  /** An absent field is 0 or empty. The kind "parses" tells whether it is a message at all. */
  static Term.Formula field(Term message, long number, String kind) {
    Protobuf reader = new Protobuf(message, number);
    switch (kind) {
      case "parses":
        return (result, cell) -> result.setTruth(reader.walk(cell));
      case "int":
        return (result, cell) -> {
          long word = reader.read(cell, kind, VARINT, FIXED64, FIXED32);
          result.setInteger(reader.wireType == FIXED32 ? (int) word : word);
        };
      case "uint":
        return (result, cell) -> {
          result.setInteger(reader.read(cell, kind, VARINT, FIXED64, FIXED32));
          if (result.word < 0) {
            throw message.unreadable("has a field " + number + " that is past 63 bits");
          }
        };
      case "sint":
        return (result, cell) -> {
          long zigzag = reader.read(cell, kind, VARINT);
          result.setInteger((zigzag >>> 1) ^ -(zigzag & 1));
        };
      case "float":
        return (result, cell) -> {
          long bits = reader.read(cell, kind, FIXED64, FIXED32);
          result.setReal(
              reader.wireType == FIXED32 ? Float.intBitsToFloat((int) bits) : ValueType.real(bits));
        };
      case "bytes":
        return (result, cell) -> {
          int length = (int) reader.read(cell, kind, BYTES);
          result.setText(message.bytes, reader.end - length, reader.end);
        };
      default:
        throw Json.invalid("a protobuf field has no kind '" + kind + "'");
    }
  }

  private long read(Cell cell, String kind, int... wireTypes) {
    if (!walk(cell)) {
      throw message.unreadable("is no protobuf message");
    }
    if (wireType != ABSENT && !Ints.contains(wireTypes, wireType)) {
      throw message.unreadable("has a field " + wanted + " that is not of the kind " + kind);
    }
    return word;
  }

  private boolean walk(Cell cell) {
    at = message.of(cell).from;
    isBroken = false;
    wireType = ABSENT;
    word = 0;
    end = at;
    while (at < message.to && !isBroken) {
      long tag = varint();
      int type = (int) (tag & 7);
      long content =
          type == FIXED64 ? fixed(Long.BYTES) : type == FIXED32 ? fixed(Integer.BYTES) : varint();
      isBroken |= tag >>> 3 == 0 || (type > BYTES && type != FIXED32);
      if (type == BYTES) {
        isBroken |= content < 0 || content > message.to - at;
        at += isBroken ? 0 : (int) content;
      }
      if (tag >>> 3 == wanted) {
        wireType = type;
        word = content;
        end = at;
      }
    }
    return !isBroken;
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && at < message.to; shift += 7) {
      byte next = message.bytes[at++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    isBroken = true;
    return 0;
  }

  private long fixed(int size) {
    isBroken |= size > message.to - at;
    long value = 0;
    for (int i = 0; i < size && !isBroken; i++) {
      value |= Byte.toUnsignedLong(message.bytes[at++]) << (Byte.SIZE * i);
    }
    return value;
  }
}
