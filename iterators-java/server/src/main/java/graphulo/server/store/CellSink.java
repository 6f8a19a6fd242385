package graphulo.server.store;

import java.io.Closeable;
import java.io.IOException;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;

/** Takes ascending cells, which are certain to be written once it is closed. */
interface CellSink extends Closeable {
  void append(Key key, Value value) throws IOException;
}
