package graphulo.gateway.login;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.security.tokens.AuthenticationToken;

/** Where Accumulo is, and how it is spoken to. Any login in the file is dropped unread. */
public final class Location {
  private final Path file;
  private final Properties settings = new Properties();

  public Location(Path file) throws IOException {
    this.file = file;
    try (Reader reader = Files.newBufferedReader(file)) {
      settings.load(reader);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException("cannot read " + file + " (" + e + "). Check the path.", e);
    }
    settings.keySet().removeIf(name -> name.toString().startsWith("auth."));
  }

  public boolean usesKerberos() {
    return Boolean.parseBoolean(settings.getProperty("sasl.enabled", "").trim());
  }

  String instance() {
    return settings.getProperty("instance.name");
  }

  String get(String name, String otherwise) {
    return settings.getProperty(name, otherwise);
  }

  AccumuloClient newClient(String user, AuthenticationToken token) {
    Properties copy = new Properties();
    copy.putAll(settings);
    return Accumulo.newClient().from(copy).as(user, token).build();
  }

  IOException notFound(String cause) {
    return new IOException(
        String.format(
            "cannot find Accumulo (%s). Check that it is running, and instance.name and"
                + " instance.zookeepers in %s.",
            cause, file));
  }
}
