package graphulo.server.block;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class NumberTextTest {
  private final NumberText parser = new NumberText();

  @ParameterizedTest
  @CsvSource({
    "2,2",
    "-2,-2",
    "+2,2",
    "007,7",
    "'',1",
    "' 3 ',3",
    "-9223372036854775808,-9223372036854775808"
  })
  void integers(String text, long value) {
    assertEquals(ValueType.INT64, parser.parse(text.getBytes(UTF_8)));
    assertEquals(value, parser.word());
  }

  @ParameterizedTest
  @CsvSource({
    "2.0,2",
    "1.0E-5,0.00001",
    "1e+06,1000000",
    ".5,0.5",
    "5.,5",
    "-Inf,-Infinity",
    "Infinity,Infinity",
    "nan,NaN"
  })
  void floats(String text, double value) {
    assertEquals(ValueType.FLOAT64, parser.parse(text.getBytes(UTF_8)));
    assertEquals(value, ValueType.real(parser.word()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"abc", "1d", "2f", "0x10", "1,5", "1 2", "-", ".", "e", "1e", " ", "--1"})
  void text(String text) {
    assertEquals(ValueType.TEXT, parser.parse(text.getBytes(UTF_8)));
  }

  @Test
  void anIntegerPastTheLimitDoesNotWrap() {
    assertThrows(
        ArithmeticException.class, () -> parser.parse("9223372036854775808".getBytes(UTF_8)));
  }

  @Test
  void aWholeFloatIsWrittenAsAnInteger() {
    assertEquals("-3", new String(NumberText.format(ValueType.FLOAT64, ValueType.bits(-3)), UTF_8));
  }

  @Property(seed = "2")
  void anyDecimalIsRoundedAsJavaDoes(@ForAll long whole, @ForAll long part, @ForAll short power) {
    String text = whole + "." + Long.toUnsignedString(part) + "e" + power % 400;
    assertEquals(Double.parseDouble(text), NumberText.parseReal(text.getBytes(UTF_8)));
  }

  @Property(seed = "1")
  void everyFloatReadsBackTheSame(@ForAll long bits) {
    double read = NumberText.parseReal(NumberText.format(ValueType.FLOAT64, bits));
    assertEquals(ValueType.real(bits) + 0.0, read);
  }
}
