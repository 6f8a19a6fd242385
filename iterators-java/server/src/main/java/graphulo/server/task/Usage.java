package graphulo.server.task;

import java.util.UUID;

/** What a task moved and computed, and on which server. */
public final class Usage {
  /** Tells this process from the other tablet servers. */
  public static final String THIS_SERVER = UUID.randomUUID().toString().substring(0, 8);

  public final String server = THIS_SERVER;

  /** Of blocks, from the work table or packed from a user's. */
  public long bytesRead;

  /** Of the cells of indexed matrices. */
  public long tileBytesRead;

  /** Of cells in the work table. */
  public long bytesWritten;

  public long products;
}
