package graphulo.server.kernel.graph;

/** Threads that share a kernel's work. The first member is the task's own thread. */
public interface Crew {
  /** One item of work. */
  interface Job {
    void run(int member, int item);
  }

  int size();

  /** Returns when all items are done, in any order and by any members. */
  void forEach(int count, Job job);
}
