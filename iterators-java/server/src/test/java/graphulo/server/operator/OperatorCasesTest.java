package graphulo.server.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import graphulo.server.block.ValueType;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The cases of operators.txt, which Python runs on a real server. */
final class OperatorCasesTest {
  static List<List<String>> cases() throws IOException {
    return Resources.readLines(Resources.getResource("operators.txt"), UTF_8).stream()
        .filter(line -> !line.startsWith("#"))
        .map(Splitter.on(' ')::splitToList)
        .collect(toList());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesItsResult(List<String> words) {
    Operator operator = Operators.named(words.get(0));
    ValueType type = operator.type(typeOf(words.get(1)), typeOf(words.get(2)));
    long[] left = {word(words.get(1), type)};
    long[] right = {word(words.get(2), type)};
    long[] result = new long[1];
    if (words.get(3).equals("overflow")) {
      assertThrows(ArithmeticException.class, () -> operator.apply(type, left, right, result, 1));
    } else {
      operator.apply(type, left, right, result, 1);
      assertEquals(typeOf(words.get(3)), type);
      assertEquals(word(words.get(3), type), result[0]);
    }
  }

  @Test
  void everyOperatorHasACase() throws IOException {
    assertEquals(
        Stream.of(Builtin.values()).map(Builtin::toString).collect(toSet()),
        cases().stream().map(words -> words.get(0)).collect(toSet()));
  }

  private static ValueType typeOf(String number) {
    return number.matches("-?\\d+") ? ValueType.INT64 : ValueType.FLOAT64;
  }

  private static long word(String number, ValueType type) {
    return type == ValueType.INT64
        ? Long.parseLong(number)
        : ValueType.bits(
            Double.parseDouble(number.replace("nan", "NaN").replace("inf", "Infinity")));
  }
}
