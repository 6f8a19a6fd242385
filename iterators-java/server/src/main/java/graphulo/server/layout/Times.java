package graphulo.server.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import graphulo.server.Json;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;

/** The term that reads a time out of text, as milliseconds since 1970. It is UTC unless it says. */
final class Times {
  /** Python's strptime takes two digits for a year from here on. */
  private static final int FIRST_SHORT_YEAR = 1969;

  private Times() {}

  /** Takes a format as strptime does, or an empty one for ISO 8601. */
  static Term.Formula parsed(Term text, String format) {
    DateTimeFormatter parser =
        (format.isEmpty() ? iso() : like(format))
            .toFormatter(Locale.ENGLISH)
            .withResolverStyle(ResolverStyle.STRICT);
    String problem = "is no time of the format " + (format.isEmpty() ? "ISO 8601" : format);
    byte[][] last = {null};
    return (result, cell) -> {
      text.of(cell);
      if (last[0] == null || text.compareTo(last[0]) != 0) {
        last[0] = text.copy();
        try {
          result.setInteger(millis(parser.parse(new String(last[0], UTF_8))));
        } catch (DateTimeException e) {
          throw text.unreadable(problem);
        }
      }
    };
  }

  private static long millis(TemporalAccessor parts) {
    LocalTime clock = parts.query(TemporalQueries.localTime());
    ZoneOffset offset = parts.query(TemporalQueries.offset());
    return LocalDate.from(parts)
        .atTime(clock == null ? LocalTime.MIDNIGHT : clock)
        .toInstant(offset == null ? ZoneOffset.UTC : offset)
        .toEpochMilli();
  }

  private static DateTimeFormatterBuilder iso() {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .append(DateTimeFormatter.ISO_LOCAL_DATE)
        .optionalStart()
        .appendPattern("['T'][ ]")
        .append(DateTimeFormatter.ISO_LOCAL_TIME)
        .appendPattern("[XXX][X]");
  }

  private static DateTimeFormatterBuilder like(String format) {
    DateTimeFormatterBuilder parser = new DateTimeFormatterBuilder().parseCaseInsensitive();
    for (int at = 0; at < format.length(); at++) {
      if (format.charAt(at) != '%' || at + 1 == format.length()) {
        parser.appendLiteral(format.charAt(at));
        continue;
      }
      // With nothing between two numbers, only their widths tell them apart.
      boolean isPadded = format.startsWith("%", at - 2) || format.startsWith("%", at + 2);
      append(parser, format.charAt(++at), isPadded);
    }
    if (!format.matches(".*%[dj].*")) {
      parser.parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
    }
    if (!format.matches(".*%[mbBj].*")) {
      parser.parseDefaulting(ChronoField.MONTH_OF_YEAR, 1);
    }
    return parser;
  }

  private static void append(DateTimeFormatterBuilder parser, char directive, boolean isPadded) {
    int simple = "mdHMS".indexOf(directive);
    if (simple >= 0) {
      ChronoField field =
          List.of(
                  ChronoField.MONTH_OF_YEAR,
                  ChronoField.DAY_OF_MONTH,
                  ChronoField.HOUR_OF_DAY,
                  ChronoField.MINUTE_OF_HOUR,
                  ChronoField.SECOND_OF_MINUTE)
              .get(simple);
      parser.appendValue(field, isPadded ? 2 : 1, 2, SignStyle.NOT_NEGATIVE);
      return;
    }
    switch (directive) {
      case 'Y':
        parser.appendValue(ChronoField.YEAR, 4);
        break;
      case 'y':
        parser.appendValueReduced(ChronoField.YEAR, 2, 2, FIRST_SHORT_YEAR);
        break;
      case 'j':
        parser.appendValue(ChronoField.DAY_OF_YEAR, 3);
        break;
      case 'b':
      case 'B':
        parser.appendText(
            ChronoField.MONTH_OF_YEAR, directive == 'b' ? TextStyle.SHORT : TextStyle.FULL);
        break;
      case 'f':
        parser.appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false);
        break;
      case 'z':
        parser.appendPattern("[XXX][X]");
        break;
      case '%':
        parser.appendLiteral('%');
        break;
      default:
        throw Json.invalid("a time's format has no directive %" + directive);
    }
  }
}
