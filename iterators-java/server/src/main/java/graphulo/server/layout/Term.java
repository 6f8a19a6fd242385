package graphulo.server.layout;

import graphulo.server.Failure;
import graphulo.server.block.Labels;
import graphulo.server.block.ValueType;
import java.util.Arrays;
import org.apache.accumulo.core.data.ByteSequence;

/** One node of a layout's expressions, with its value for the cell at hand: text, or a number. */
final class Term {
  private static final byte[] EMPTY = new byte[0];

  /** Sets a term's value. */
  interface Formula {
    void evaluate(Term result, Cell cell);
  }

  private final Formula formula;
  private long cellNumber;

  // Text is a view of the cell's own bytes wherever it can be.
  byte[] bytes = EMPTY;
  int from;
  int to;

  ValueType type = ValueType.INT64;
  long word;

  Term(Formula formula) {
    this.formula = formula;
  }

  /** Evaluates it, once for a cell. */
  Term of(Cell cell) {
    if (cellNumber != cell.number) {
      formula.evaluate(this, cell);
      cellNumber = cell.number;
    }
    return this;
  }

  boolean holds(Cell cell) {
    return of(cell).word != 0;
  }

  void setText(byte[] source, int start, int stop) {
    bytes = source;
    from = start;
    to = stop;
  }

  void setText(byte[] whole) {
    setText(whole, 0, whole.length);
  }

  void setText(ByteSequence text) {
    setText(text.getBackingArray(), text.offset(), text.offset() + text.length());
  }

  void setNumber(ValueType numberType, long number) {
    type = numberType;
    word = number;
  }

  void setInteger(long integer) {
    setNumber(ValueType.INT64, integer);
  }

  void setReal(double real) {
    setNumber(ValueType.FLOAT64, ValueType.bits(real));
  }

  void setTruth(boolean truth) {
    setInteger(truth ? 1 : 0);
  }

  long wordAs(ValueType wanted) {
    return wanted == type ? word : ValueType.bits((double) word);
  }

  int length() {
    return to - from;
  }

  byte[] copy() {
    return Arrays.copyOfRange(bytes, from, to);
  }

  int compareTo(byte[] other) {
    return Arrays.compareUnsigned(bytes, from, to, other, 0, other.length);
  }

  boolean hasAt(int at, byte[] text) {
    if (at < from || at > to - text.length) {
      return false;
    }
    for (int i = 0; i < text.length; i++) {
      if (bytes[at + i] != text[i]) {
        return false;
      }
    }
    return true;
  }

  /** The first place of a text that is not empty, from this place on; or -1. */
  int find(byte[] text, int start) {
    byte first = text[0];
    for (int at = start; at < to; at++) {
      if (bytes[at] == first && hasAt(at, text)) {
        return at;
      }
    }
    return -1;
  }

  int findLast(byte[] text) {
    int at = to - text.length;
    while (at >= from && !hasAt(at, text)) {
      at--;
    }
    return at < from ? -1 : at;
  }

  /** For a text that is not as the layout expects. */
  Failure unreadable(String problem) {
    return new Failure(Failure.Kind.UNREADABLE, Labels.quoted(copy()) + " " + problem);
  }
}
