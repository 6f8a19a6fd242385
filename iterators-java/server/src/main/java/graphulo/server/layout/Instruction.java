package graphulo.server.layout;

import graphulo.server.Json;
import java.util.List;

/** A term as the client sends it. Its operands are the positions of earlier instructions. */
final class Instruction {
  String name = "";
  int[] operands = {};

  /** Its constant texts, such as a separator. */
  List<byte[]> texts = List.of();

  /** Its constant integers, such as a position. */
  long[] integers = {};

  /** An encoding, an operator or a time's format. */
  String choice = "";

  byte[] text(int index) {
    if (index >= texts.size()) {
      throw Json.invalid("the layout's operation '" + name + "' lacks a text");
    }
    return texts.get(index);
  }

  byte[] separator() {
    if (text(0).length == 0) {
      throw Json.invalid("the layout's operation '" + name + "' has an empty separator");
    }
    return text(0);
  }

  long integer(int index) {
    if (index >= integers.length) {
      throw Json.invalid("the layout's operation '" + name + "' lacks a number");
    }
    return integers[index];
  }
}
