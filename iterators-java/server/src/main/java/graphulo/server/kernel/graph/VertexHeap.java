package graphulo.server.kernel.graph;

import java.util.Arrays;

/** Vertices by their keys, which may fall while they wait. Four children make it shallow. */
final class VertexHeap {
  private static final int CHILD_BITS = 2;

  /** Each vertex's place plus one, or 0 if it is not in the heap. */
  private final int[] places;

  private int[] vertices = new int[16];
  private long[] keys = new long[16];
  private int size;

  VertexHeap(int vertexCount) {
    places = new int[vertexCount];
  }

  int size() {
    return size;
  }

  long leastKey() {
    return keys[0];
  }

  /** Adds the vertex, or lowers its key. */
  void offer(int vertex, long key) {
    int place = places[vertex] - 1;
    if (place < 0) {
      if (size == keys.length) {
        keys = Arrays.copyOf(keys, (int) Math.min(places.length, 2L * size));
        vertices = Arrays.copyOf(vertices, keys.length);
      }
      place = size++;
    }
    while (place > 0 && key < keys[(place - 1) >> CHILD_BITS]) {
      int parent = (place - 1) >> CHILD_BITS;
      put(place, vertices[parent], keys[parent]);
      place = parent;
    }
    put(place, vertex, key);
  }

  int poll() {
    int least = vertices[0];
    size--;
    int vertex = vertices[size];
    long key = keys[size];
    int place = 0;
    for (long first = 1; first < size; first = ((long) place << CHILD_BITS) + 1) {
      int best = (int) first;
      int stop = (int) Math.min(size, first + (1 << CHILD_BITS));
      for (int child = best + 1; child < stop; child++) {
        best = keys[child] < keys[best] ? child : best;
      }
      if (keys[best] >= key) {
        break;
      }
      put(place, vertices[best], keys[best]);
      place = best;
    }
    put(place, vertex, key);
    places[least] = 0;
    return least;
  }

  private void put(int place, int vertex, long key) {
    vertices[place] = vertex;
    keys[place] = key;
    places[vertex] = place + 1;
  }
}
