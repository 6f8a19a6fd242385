package graphulo.server.index;

import graphulo.server.Json;
import graphulo.server.block.Labels;
import graphulo.server.block.LabelsBuilder;
import graphulo.server.kernel.Resources;
import graphulo.server.task.IndexCache;
import graphulo.server.task.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The labels of an index's ids. It is read a page at a time, so it need not fit in memory. */
public final class Dictionary {
  /** The cell, the page decoded, and what is made of it. */
  private static final int COPIES = 3;

  private final Task task;
  private final Shelves shelves;
  private final Resources.Reservation reservation;
  private final List<Index.Shelf> shelfOfPage = new ArrayList<>();
  private final List<Integer> cellOfPage = new ArrayList<>();
  private final Labels firstLabels;

  /** Of each page, and then the number of ids. */
  private final int[] firstIds;

  public Dictionary(Task task, Shelves shelves, Index index) {
    this.task = task;
    this.shelves = shelves;
    reservation = task.reserve();
    List<byte[]> firsts = new ArrayList<>();
    IntStream.Builder starts = IntStream.builder().add(0);
    int size = 0;
    for (Index.Part part : index.parts) {
      Contents contents = shelves.contents(part.labels);
      task.reserve().atLeast(contents.bytes() / 2);
      firsts.addAll(contents.firstLabels);
      for (int cell = 0; cell < part.labels.cells; cell++) {
        size = Math.addExact(size, contents.sizes.get(cell));
        starts.add(size);
        shelfOfPage.add(part.labels);
        cellOfPage.add(cell);
      }
    }
    if (size != index.vertices()) {
      throw Json.invalid("an index has another number of vertices than of labels");
    }
    firstIds = starts.build().toArray();
    firstLabels = Labels.of(firsts.toArray(byte[][]::new));
  }

  public int size() {
    return firstIds[pages()];
  }

  public int pages() {
    return shelfOfPage.size();
  }

  public int firstId(int page) {
    return firstIds[page];
  }

  /** The first page on this shelf. */
  int firstPage(Index.Shelf shelf) {
    return shelfOfPage.indexOf(shelf);
  }

  public Labels page(int page) {
    task.checkWanted();
    Index.Shelf shelf = shelfOfPage.get(page);
    int cell = cellOfPage.get(page);
    Labels labels =
        IndexCache.get(
            task,
            shelves.key(shelf, Integer.toString(cell)),
            () -> IndexCodec.labels(shelves.fetch(shelf, cell)),
            Labels::bytes);
    reservation.atLeast(COPIES * labels.bytes());
    return labels;
  }

  /** How many labels sort before this one. */
  int lowerBound(byte[] label) {
    int page = firstLabels.lowerBound(label) - 1;
    return page < 0 ? 0 : firstIds[page] + page(page).lowerBound(label);
  }

  /** Each label's id, or -1 if it has none. */
  public int[] idsOf(Labels labels) {
    return idsOf(List.of(labels)).get(0);
  }

  /** The same for several sets, for all of which a page is fetched once. */
  public List<int[]> idsOf(List<Labels> sets) {
    List<int[]> ids = new ArrayList<>();
    int[] done = new int[sets.size()];
    sets.forEach(set -> ids.add(new int[set.size()]));
    for (int page = 0; page < pages(); page++) {
      Labels known = null;
      for (int number = 0; number < sets.size(); number++) {
        Labels set = sets.get(number);
        int from = done[number];
        int to = page + 1 < pages() ? set.lowerBound(firstLabels, page + 1, from) : set.size();
        if (from < to) {
          known = known == null ? page(page) : known;
          find(set, from, to, known, firstIds[page], ids.get(number));
        }
        done[number] = to;
      }
    }
    return ids;
  }

  private static void find(Labels set, int from, int to, Labels page, int firstId, int[] ids) {
    int at = 0;
    for (int i = from; i < to; i++) {
      at = page.lowerBound(set, i, at);
      ids[i] = at < page.size() && set.compare(i, page, at) == 0 ? firstId + at++ : -1;
    }
  }

  /** Takes ascending ids. */
  public Labels labelsOf(int[] ids) {
    LabelsBuilder labels = new LabelsBuilder(ids.length, ids.length * Long.BYTES);
    for (int i = 0; i < ids.length; ) {
      int found = Arrays.binarySearch(firstIds, ids[i]);
      int number = found < 0 ? ~found - 1 : found;
      Labels page = page(number);
      int first = firstIds[number];
      if (ids[0] == first
          && ids.length == page.size()
          && ids[ids.length - 1] == first + page.size() - 1) {
        return page;
      }
      for (int stop = firstIds[number + 1]; i < ids.length && ids[i] < stop; i++) {
        labels.add(page, ids[i] - first);
      }
      reservation.atLeast(COPIES * labels.bytes());
    }
    return labels.build();
  }
}
