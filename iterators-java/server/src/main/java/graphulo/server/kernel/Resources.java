package graphulo.server.kernel;

/** What a kernel may take from the server that it runs in. */
public interface Resources {
  /** Heap set aside from the server's budget, until the task ends. */
  interface Reservation {
    /** Grows the reservation to this size, or throws; call it before allocating. */
    void atLeast(long bytes);
  }

  /** How many entries make a block. A few such blocks in flight need no reservation. */
  int blockEntries();

  /** How many bytes make a block, for when labels are long. */
  long blockBytes();

  Reservation reserve();

  /** The most bytes that one array may have, even if they are reserved. */
  long largestArray();

  /** Notes the row that the work has reached, and throws if the task is to stop. */
  void reached(byte[] row);

  /** Counts products that a multiply has looked at. */
  void multiplied(long products);
}
