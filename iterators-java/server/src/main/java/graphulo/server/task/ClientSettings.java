package graphulo.server.task;

import graphulo.server.Failure;
import graphulo.server.workspace.Credentials;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;

/** How a task reaches the other tablet servers. */
final class ClientSettings {
  /** Accumulo hides its key stores' passwords from iterators, so TLS needs a file of its own. */
  private static final String FILE_PROPERTY = "general.custom.graphulo.client.properties";

  private ClientSettings() {}

  static AccumuloClient connect(
      Task task, Credentials login, Thread.UncaughtExceptionHandler handler) {
    Properties settings = fromFile(task);
    settings.keySet().removeIf(name -> name.toString().startsWith("auth."));
    settings.putAll(login.settings());
    settings.setProperty("instance.name", login.instance());
    settings.setProperty("instance.zookeepers", task.property("instance.zookeeper.host"));
    return Accumulo.newClient()
        .from(settings)
        .as(login.user(), login.token())
        .withUncaughtExceptionHandler(handler)
        .build();
  }

  private static Properties fromFile(Task task) {
    Properties settings = new Properties();
    String file = task.property(FILE_PROPERTY);
    if (file != null && !file.isEmpty()) {
      try (Reader reader = Files.newBufferedReader(Path.of(file))) {
        settings.load(reader);
      } catch (IOException | IllegalArgumentException e) {
        throw new Failure(
            Failure.Kind.INVALID,
            "a tablet server cannot read " + file + " (" + e + "); correct " + FILE_PROPERTY,
            e);
      }
    }
    if (Boolean.parseBoolean(task.property("instance.rpc.ssl.enabled"))
        && !Boolean.parseBoolean(settings.getProperty("ssl.enabled"))) {
      throw new Failure(
          Failure.Kind.INVALID,
          "the tablet servers speak TLS; set "
              + FILE_PROPERTY
              + " to the path of an accumulo-client.properties with the ssl.* settings, which"
              + " each of them has");
    }
    return settings;
  }
}
