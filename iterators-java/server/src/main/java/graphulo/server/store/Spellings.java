package graphulo.server.store;

import graphulo.server.block.NumberText;
import graphulo.server.block.ValueType;
import graphulo.server.block.Values;
import graphulo.server.task.Task;
import org.apache.accumulo.core.data.Value;

/**
 * Values as cells hold them. Most results repeat theirs a great deal, and spelling a double costs
 * more than its key, so the spellings are remembered for as long as that pays.
 */
final class Spellings {
  private static final int BYTES_PER_SLOT = 72;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  private final long[] words;
  private final Value[] spelled;
  private long hits;
  private long misses;

  Spellings(Task task) {
    int slots = Integer.highestOneBit(task.blockEntries());
    task.reserve().atLeast((long) BYTES_PER_SLOT * slots);
    words = new long[slots];
    spelled = new Value[slots];
  }

  void fill(Value[] target, Values values, int from, int count) {
    boolean isWorthRemembering = misses < words.length / 4 + 2 * hits;
    for (int i = 0; i < count; i++) {
      long word = values.get(from + i);
      if (values.type == ValueType.TEXT) {
        target[i] = new Value(values.texts.get((int) word), false);
      } else {
        target[i] = isWorthRemembering ? remembered(values.type, word) : spell(values.type, word);
      }
    }
  }

  private Value remembered(ValueType type, long word) {
    int slot = (int) ((word * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(words.length - 1L));
    if (spelled[slot] == null || words[slot] != word) {
      words[slot] = word;
      spelled[slot] = spell(type, word);
      misses++;
    } else {
      hits++;
    }
    return spelled[slot];
  }

  private static Value spell(ValueType type, long word) {
    return new Value(NumberText.format(type, word), false);
  }
}
