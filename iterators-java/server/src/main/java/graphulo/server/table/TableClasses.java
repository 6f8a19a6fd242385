package graphulo.server.table;

/** Makes objects of the classes that a table's settings name, as its own scans do. */
interface TableClasses {
  /** Null if the class cannot be loaded. */
  <T> T instantiate(String className, Class<T> base);
}
