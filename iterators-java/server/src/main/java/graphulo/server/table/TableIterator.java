package graphulo.server.table;

import java.util.Map;
import org.apache.accumulo.core.client.lexicoder.Encoder;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.iterators.Combiner;
import org.apache.accumulo.core.iterators.Filter;
import org.apache.accumulo.core.iterators.LongCombiner;
import org.apache.accumulo.core.iterators.SortedKeyValueIterator;
import org.apache.accumulo.core.iterators.user.BigDecimalCombiner;
import org.apache.accumulo.core.iterators.user.MaxCombiner;
import org.apache.accumulo.core.iterators.user.MinCombiner;
import org.apache.accumulo.core.iterators.user.RowDeletingIterator;
import org.apache.accumulo.core.iterators.user.RowFilter;
import org.apache.accumulo.core.iterators.user.SummingArrayCombiner;
import org.apache.accumulo.core.iterators.user.SummingCombiner;
import org.apache.accumulo.core.iterators.user.VersioningIterator;

/** One iterator that a table's settings attach in one scope, and what it does to the cells. */
final class TableIterator {
  enum Role {
    VERSIONING,
    SUM,
    MIN,
    MAX,
    OTHER_COMBINER,
    /** Drops cells, and changes none. */
    FILTER,
    OTHER
  }

  /** Only these very classes: a subclass may combine in any way. */
  private static final Map<String, Role> STOCK =
      Map.of(
          VersioningIterator.class.getName(), Role.VERSIONING,
          RowDeletingIterator.class.getName(), Role.FILTER,
          SummingCombiner.class.getName(), Role.SUM,
          MinCombiner.class.getName(), Role.MIN,
          MaxCombiner.class.getName(), Role.MAX,
          BigDecimalCombiner.BigDecimalSummingCombiner.class.getName(), Role.SUM,
          BigDecimalCombiner.BigDecimalMinCombiner.class.getName(), Role.MIN,
          BigDecimalCombiner.BigDecimalMaxCombiner.class.getName(), Role.MAX);

  private static final String CLASS_PREFIX = "class:";

  final String name;
  final int priority;
  final String className;
  final Map<String, String> options;
  final Role role;

  /** Null unless it is a combiner. */
  final ColumnSelection columns;

  /** Null unless it is a combiner that says how its values are spelled. */
  final Encoding encoding;

  /** The setting is "priority,class". */
  TableIterator(String name, String setting, Map<String, String> options, TableClasses classes) {
    String[] parts = setting.split(",", -1);
    this.name = name;
    this.options = options;
    priority = Integer.parseInt(parts[0]);
    className = parts[1];
    Object iterator =
        STOCK.get(className) == Role.VERSIONING
            ? null
            : classes.instantiate(className, SortedKeyValueIterator.class);
    role = STOCK.getOrDefault(className, roleOf(iterator));
    columns = iterator instanceof Combiner ? new ColumnSelection(options) : null;
    encoding = encodingOf(iterator, options.getOrDefault("type", ""), classes);
  }

  private static Role roleOf(Object iterator) {
    if (iterator instanceof Combiner) {
      return Role.OTHER_COMBINER;
    }
    return iterator instanceof Filter || iterator instanceof RowFilter ? Role.FILTER : Role.OTHER;
  }

  private static Encoding encodingOf(Object iterator, String type, TableClasses classes) {
    if (iterator instanceof BigDecimalCombiner) {
      return Encoding.DECIMAL_TEXT;
    } else if (iterator instanceof SummingArrayCombiner) {
      return type.equals("STRING") ? Encoding.INTEGER_TEXT : Encoding.opaque(type + " arrays");
    }
    return iterator instanceof LongCombiner ? ofIntegers(type, classes) : null;
  }

  @SuppressWarnings("unchecked") // LongCombiner tries its encoder on a Long, and fails otherwise.
  private static Encoding ofIntegers(String type, TableClasses classes) {
    if (type.equals("STRING")) {
      return Encoding.INTEGER_TEXT;
    } else if (type.equals("VARLEN")) {
      return Encoding.binary(type, LongCombiner.VAR_LEN_ENCODER);
    } else if (type.equals("FIXEDLEN")) {
      return Encoding.binary(type, LongCombiner.FIXED_LEN_ENCODER);
    } else if (!type.startsWith(CLASS_PREFIX)) {
      return null;
    }
    String encoderClass = type.substring(CLASS_PREFIX.length());
    Encoder<Long> encoder = classes.instantiate(encoderClass, Encoder.class);
    return encoder == null
        ? Encoding.opaque("the values of " + encoderClass)
        : Encoding.binary(encoderClass, encoder);
  }

  boolean combines(ByteSequence family, ByteSequence qualifier) {
    return columns != null && columns.has(family, qualifier);
  }

  /** As a message names it. */
  @Override
  public String toString() {
    return "'" + name + "' (" + className + ")";
  }
}
