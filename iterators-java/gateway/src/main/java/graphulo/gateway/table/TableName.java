package graphulo.gateway.table;

/** A table's name, with or without a namespace. */
public final class TableName {
  private final String full;
  private final int dot;

  public TableName(String full) {
    this.full = full;
    dot = full.indexOf('.');
  }

  /** Empty for the default namespace. */
  public String namespace() {
    return full.substring(0, Math.max(0, dot));
  }

  public String local() {
    return full.substring(dot + 1);
  }

  /** Another name in the same namespace: Accumulo cannot rename a table out of its own. */
  public String sibling(String local) {
    return full.substring(0, dot + 1) + local;
  }

  public boolean isReserved() {
    return namespace().equals("accumulo") || local().startsWith(HiddenNames.PREFIX);
  }

  @Override
  public String toString() {
    return full;
  }
}
