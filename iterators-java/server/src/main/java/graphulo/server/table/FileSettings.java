package graphulo.server.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.accumulo.core.client.PluginEnvironment.Configuration;
import org.apache.accumulo.core.client.rfile.RFile;
import org.apache.accumulo.core.client.rfile.RFileWriter;
import org.apache.accumulo.core.client.sample.Sampler;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Value;

/** How to write an RFile so that it is like those that the table's own compactions write. */
public final class FileSettings {
  private static final String CODEC = "table.file.compress.type";
  private static final String SAMPLER = "table.sampler";

  private static final List<String> COPIED =
      List.of(
          "table.file.compress.blocksize",
          "table.file.compress.blocksize.index",
          "table.file.blocksize",
          "table.file.replication",
          "table.file.ec",
          "table.file.ec.policy",
          CODEC,
          SAMPLER);

  private static final String CRYPTO_PACKAGE = "org.apache.accumulo.core.spi.crypto.";
  private static final String SERVER_CIPHER = "general.custom.crypto.service";
  private static final String TABLE_CIPHER = "table.crypto.opts.service";

  private static Boolean hasSnappy;

  private final Configuration settings;

  FileSettings(Configuration settings) {
    this.settings = settings;
  }

  /** With {@code snappy}, that replaces a codec which nobody chose: it is twice as fast as gz. */
  public Map<String, String> forWriter(boolean snappy) {
    Map<String, String> properties = new HashMap<>(settings.getWithPrefix(SAMPLER + ".opt."));
    COPIED.stream()
        .filter(settings::isSet)
        .forEach(name -> properties.put(name, settings.get(name)));
    if (snappy) {
      properties.putIfAbsent(CODEC, "snappy");
    }
    if (cipher() != null) {
      properties.putAll(settings.getWithPrefix("general.custom.crypto."));
      properties.putAll(settings.getWithPrefix("table.crypto.opts."));
      properties.put(SERVER_CIPHER, cipher());
    }
    return properties;
  }

  /** The most tablets that one imported file may span, or 0 for any number. */
  public int mostTablets() {
    String most = settings.get("table.bulk.max.tablets");
    return most == null ? 0 : Integer.parseInt(most);
  }

  boolean isEncrypted() {
    return cipher() != null || hasUnknownCryptoFactory();
  }

  /** Why no such file can be written here, or null. */
  String obstacle() {
    if (hasUnknownCryptoFactory()) {
      return "it is encrypted by "
          + cryptoFactory()
          + ", which only Accumulo's own writers can use";
    }
    String sampler = settings.get(SAMPLER);
    if (sampler != null && !sampler.isEmpty() && !isBesideAccumulo(sampler)) {
      // The writer would only log that, and leave the sample out.
      return "its sampler " + sampler + " is not in Accumulo's lib/";
    }
    Throwable failure = cipher() != null || settings.isSet(CODEC) ? trial(forWriter(false)) : null;
    return failure == null ? null : "no file can be written with its settings (" + failure + ")";
  }

  private String cryptoFactory() {
    String factory = settings.get("instance.crypto.opts.factory");
    return factory == null || factory.isBlank()
        ? "NoCryptoServiceFactory"
        : factory.replace(CRYPTO_PACKAGE, "");
  }

  private boolean hasUnknownCryptoFactory() {
    return !cryptoFactory().matches("(No|Generic|PerTable)CryptoServiceFactory");
  }

  /** The class of the service that the servers' factory picks for the table, or null for none. */
  private String cipher() {
    String own = settings.get(TABLE_CIPHER);
    String cipher = null;
    if (cryptoFactory().equals("PerTableCryptoServiceFactory")) {
      cipher = own;
    } else if (cryptoFactory().equals("GenericCryptoServiceFactory")) {
      cipher = settings.get(SERVER_CIPHER) == null ? own : settings.get(SERVER_CIPHER);
    }
    return (CRYPTO_PACKAGE + "NoCryptoService").equals(cipher) ? null : cipher;
  }

  private static boolean isBesideAccumulo(String className) {
    try {
      Sampler.class.getClassLoader().loadClass(className);
      return true;
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  /** Accumulo does not ship Snappy, which mostly comes with ZooKeeper. */
  public static synchronized boolean hasSnappy() {
    if (hasSnappy == null) {
      hasSnappy = trial(Map.of(CODEC, "snappy")) == null;
    }
    return hasSnappy;
  }

  /** What goes wrong in writing one cell to nowhere, or null. */
  private static Throwable trial(Map<String, String> properties) {
    try (RFileWriter file =
        RFile.newWriter()
            .to(OutputStream.nullOutputStream())
            .withTableProperties(properties)
            .build()) {
      file.append(new Key("row"), new Value());
      return null;
    } catch (IOException | RuntimeException | Error e) {
      return e;
    }
  }
}
