package graphulo.server.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import com.google.common.io.BaseEncoding;
import graphulo.server.block.EntrySorter;
import graphulo.server.block.Labels;
import java.util.Arrays;

/** The terms of one text, with the meanings of Python's string methods. */
final class Texts {
  private Texts() {}

  static Term.Formula formula(Instruction given, Term text) {
    switch (given.name) {
      case "before":
      case "after":
        return side(given, text);
      case "piece":
        return piece(text, given.separator(), given.integer(0), given.integer(1));
      case "slice":
      case "slice_bytes":
        return slice(text, given.integer(0), given.integer(1), given.name.equals("slice"));
      case "startswith":
        byte[] prefix = given.text(0);
        return (result, cell) -> result.setTruth(text.of(cell).hasAt(text.from, prefix));
      case "endswith":
        byte[] suffix = given.text(0);
        return (result, cell) ->
            result.setTruth(text.of(cell).hasAt(text.to - suffix.length, suffix));
      case "isin":
        byte[][] choices =
            given.texts.stream().sorted(Arrays::compareUnsigned).toArray(byte[][]::new);
        return (result, cell) -> result.setTruth(isAmong(text.of(cell), choices));
      case "count":
        byte[] sought = given.separator();
        return (result, cell) -> result.setInteger(count(text.of(cell), sought));
      case "hex":
        return (result, cell) -> {
          EntrySorter.checkLength(2L * text.of(cell).length());
          result.setText(BaseEncoding.base16().lowerCase().encode(text.copy()).getBytes(UTF_8));
        };
      default:
        throw Terms.unknown(given);
    }
  }

  /** Its integers say whether it takes the last separator, and whether there has to be one. */
  private static Term.Formula side(Instruction given, Term text) {
    byte[] separator = given.separator();
    boolean isBefore = given.name.equals("before");
    boolean takesLast = given.integer(0) != 0;
    boolean isStrict = given.integer(1) != 0;
    return (result, cell) -> {
      text.of(cell);
      int at = takesLast ? text.findLast(separator) : text.find(separator, text.from);
      if (at >= 0) {
        result.setText(
            text.bytes, isBefore ? text.from : at + separator.length, isBefore ? at : text.to);
      } else if (isBefore != takesLast) {
        result.setText(text.bytes, text.from, text.to);
      } else if (isStrict) {
        throw text.unreadable("has no " + Labels.quoted(separator));
      } else {
        result.setText(text.bytes, text.to, text.to);
      }
    };
  }

  /** As {@code split(separator, mostSplits)[index]}. */
  private static Term.Formula piece(Term text, byte[] separator, long index, long mostSplits) {
    long most = mostSplits < 0 ? Long.MAX_VALUE : mostSplits;
    return (result, cell) -> {
      text.of(cell);
      long wanted = index >= 0 ? index : Math.min(most, count(text, separator)) + 1 + index;
      int start = wanted < 0 || wanted > most ? -1 : text.from;
      for (long passed = 0; passed < wanted && start >= 0; passed++) {
        int at = text.find(separator, start);
        start = at < 0 ? -1 : at + separator.length;
      }
      if (start < 0) {
        throw text.unreadable(
            "has no piece " + index + " when split at " + Labels.quoted(separator));
      }
      int end = wanted == most ? -1 : text.find(separator, start);
      result.setText(text.bytes, start, end < 0 ? text.to : end);
    };
  }

  private static int count(Term text, byte[] sought) {
    int count = 0;
    for (int at = text.find(sought, text.from);
        at >= 0;
        at = text.find(sought, at + sought.length)) {
      count++;
    }
    return count;
  }

  private static boolean isAmong(Term text, byte[][] sorted) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order = text.compareTo(sorted[middle]);
      if (order == 0) {
        return true;
      }
      low = order > 0 ? middle + 1 : low;
      high = order > 0 ? high : middle;
    }
    return false;
  }

  private static Term.Formula slice(Term text, long start, long stop, boolean inCharacters) {
    return (result, cell) -> {
      int from = place(text.of(cell), start, inCharacters);
      result.setText(text.bytes, from, Math.max(from, place(text, stop, inCharacters)));
    };
  }

  /** A negative position counts from the end. */
  private static int place(Term text, long position, boolean inCharacters) {
    if (position >= text.length() || position <= -text.length()) {
      return position > 0 ? text.to : text.from;
    }
    if (!inCharacters) {
      return (position < 0 ? text.to : text.from) + (int) position;
    }
    long wanted = position;
    for (int at = text.from; position < 0 && at < text.to; at += characterLength(text, at)) {
      wanted++;
    }
    int at = text.from;
    for (; wanted > 0 && at < text.to; wanted--) {
      at += characterLength(text, at);
    }
    return at;
  }

  /** A byte that is no part of a character in UTF-8 counts as one, as it does in the client. */
  private static int characterLength(Term text, int at) {
    int length = text.bytes[at] >= 0 ? 1 : Integer.numberOfLeadingZeros(~text.bytes[at] << 24);
    return length > 1 && length <= text.to - at && Utf8.isWellFormed(text.bytes, at, length)
        ? length
        : 1;
  }
}
