package graphulo.server.kernel.entry;

import com.google.common.primitives.Bytes;
import graphulo.server.Failure;
import graphulo.server.block.Block;
import graphulo.server.block.BlockStream;
import graphulo.server.block.LabelRange;
import graphulo.server.block.Labels;
import graphulo.server.block.NumberText;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.kernel.Resources;
import graphulo.server.operator.Instruction;
import graphulo.server.operator.Program;
import graphulo.server.operator.Program.Register;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * Evaluates an expression of each entry's value, row and column. Whatever it asks of a label is
 * worked out once for each label of a block, not once for each entry.
 */
public final class Apply {
  private final Function<Instruction, Block> vectors;
  private final Resources resources;
  private final List<Input> inputs = new ArrayList<>();
  private final ValueType sourceType;
  private final Program program;

  private Block block;
  private int[] rowIndices;

  /** Fills a register for a chunk of the current block's entries. */
  private interface Input {
    void load(int from, int count);
  }

  private Apply(
      ValueType sourceType,
      List<Instruction> expression,
      Function<Instruction, Block> vectors,
      Resources resources) {
    this.sourceType = sourceType;
    this.vectors = vectors;
    this.resources = resources;
    program = new Program(expression, this::input, ValueType.INT64);
  }

  /** Replaces each value with the expression's. It may look labels up in the vectors. */
  public static BlockStream map(
      BlockStream source,
      List<Instruction> expression,
      Function<Instruction, Block> vectors,
      Resources resources) {
    Apply apply = new Apply(source.type(), expression, vectors, resources);
    ValueType type = apply.program.type();
    return source.map(type, block -> block.with(Values.numbers(type, apply.evaluate(block))));
  }

  /** Keeps the entries for which the expression, an integer, is not 0. */
  public static BlockStream select(
      BlockStream source,
      List<Instruction> expression,
      Function<Instruction, Block> vectors,
      Resources resources) {
    Apply apply = new Apply(source.type(), expression, vectors, resources);
    return source.map(
        source.type(),
        block -> {
          long[] truths = apply.evaluate(block);
          return Select.where(block, entry -> truths[entry] != 0);
        });
  }

  /** Replaces each value with one text. */
  public static BlockStream fill(BlockStream source, byte[] text) {
    Labels texts = Labels.of(text);
    return source.map(
        ValueType.TEXT,
        block -> block.with(new Values(ValueType.TEXT, new long[block.entries()], texts)));
  }

  private long[] evaluate(Block next) {
    block = next;
    rowIndices = null;
    long[] results = new long[block.entries()];
    for (int from = 0; from < results.length; from += Program.CHUNK) {
      int count = Math.min(Program.CHUNK, results.length - from);
      for (Input input : inputs) {
        input.load(from, count);
      }
      System.arraycopy(program.run(count), 0, results, from, count);
    }
    return results;
  }

  private Register input(Instruction instruction) {
    switch (instruction.kind) {
      case "input":
        Register value = new Register(sourceType);
        inputs.add(
            (from, count) -> {
              value.texts = block.values.texts;
              block.values.copy(from, value.words, 0, count);
            });
        return value;
      case "label":
        Register label = byLabel(instruction, ValueType.TEXT, Apply::positions);
        boolean isRow = instruction.name.equals("row");
        inputs.add((from, count) -> label.texts = isRow ? block.rows : block.columns);
        return label;
      case "order":
        return order();
      case "within":
        return byLabel(instruction, ValueType.INT64, labels -> within(labels, instruction.ranges));
      case "contains":
        return byLabel(instruction, ValueType.INT64, labels -> contains(labels, instruction.text));
      case "number":
        return byLabel(instruction, ValueType.FLOAT64, Apply::numbers);
      case "has":
        Block keys = vectors.apply(instruction).pattern();
        return byLabel(instruction, ValueType.INT64, labels -> lookUp(labels, keys));
      case "lookup":
        Block vector = vectors.apply(instruction);
        Register found = byLabel(instruction, vector.values.type, labels -> lookUp(labels, vector));
        found.texts = vector.values.texts;
        return found;
      default:
        throw new Failure(Failure.Kind.INVALID, "unknown instruction '" + instruction.kind + "'");
    }
  }

  /** Negative, zero or positive as the entry's row sorts before, with or after its column. */
  private Register order() {
    Register order = new Register(ValueType.INT64);
    inputs.add(
        new Input() {
          private int[] positions;

          @Override
          public void load(int from, int count) {
            if (from == 0) {
              positions = block.rows.positionsIn(block.columns);
            }
            int[] rows = rowIndices();
            for (int i = 0; i < count; i++) {
              int position = positions[rows[from + i]];
              long twiceRow = position >= 0 ? 2L * position : 2L * ~position - 1;
              order.words[i] = twiceRow - 2L * block.indices[from + i];
            }
          }
        });
    return order;
  }

  private Register byLabel(Instruction instruction, ValueType type, Function<Labels, long[]> of) {
    boolean ofValue = instruction.name.equals("value");
    boolean ofRow = instruction.name.equals("row");
    if (!ofValue && !ofRow && !instruction.name.equals("column")) {
      throw new Failure(
          Failure.Kind.INVALID, "unknown part of an entry '" + instruction.name + "'");
    }
    if (ofValue && sourceType != ValueType.TEXT) {
      throw new Failure(
          Failure.Kind.INVALID, "the values are numbers, so compare them with a number, not text");
    }
    Register register = new Register(type);
    Resources.Reservation reservation = resources.reserve();
    inputs.add(
        new Input() {
          private Labels labels;
          private long[] table;

          @Override
          public void load(int from, int count) {
            Labels current = ofValue ? block.values.texts : ofRow ? block.rows : block.columns;
            // A multiply's blocks all share one set of columns.
            if (current != labels) {
              reservation.atLeast(12L * current.size());
              labels = current;
              table = of.apply(current);
            }
            int[] positions = ofRow ? rowIndices() : block.indices;
            for (int i = 0; i < count; i++) {
              int position = ofValue ? (int) block.values.get(from + i) : positions[from + i];
              register.words[i] = table[position];
            }
          }
        });
    return register;
  }

  private int[] rowIndices() {
    if (rowIndices == null) {
      rowIndices = block.rowIndices();
    }
    return rowIndices;
  }

  private static long[] within(Labels labels, List<LabelRange> ranges) {
    long[] truths = new long[labels.size()];
    for (LabelRange range : ranges) {
      int from = range.from(labels);
      Arrays.fill(truths, from, Math.max(from, range.to(labels)), 1);
    }
    return truths;
  }

  private static long[] contains(Labels labels, byte[] text) {
    long[] truths = new long[labels.size()];
    Arrays.setAll(truths, i -> Bytes.indexOf(labels.get(i), text) < 0 ? 0 : 1);
    return truths;
  }

  /** What each label spells, as a float; NaN for one that is no number. */
  private static long[] numbers(Labels labels) {
    long[] numbers = new long[labels.size()];
    Arrays.setAll(numbers, i -> ValueType.bits(NumberText.parseReal(labels.get(i))));
    return numbers;
  }

  private static long[] positions(Labels labels) {
    return LongStream.range(0, labels.size()).toArray();
  }

  /** The vector's value for each label. Where it has none, zero or else no text. */
  private static long[] lookUp(Labels labels, Block vector) {
    int[] positions = labels.positionsIn(vector.rows);
    long[] found = new long[positions.length];
    long absent = vector.values.type == ValueType.TEXT ? -1 : 0;
    Arrays.setAll(found, i -> positions[i] < 0 ? absent : vector.values.get(positions[i]));
    return found;
  }
}
