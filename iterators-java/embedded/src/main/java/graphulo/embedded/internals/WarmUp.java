package graphulo.embedded.internals;

import com.google.gson.Gson;
import java.io.IOException;
import java.util.List;
import org.apache.accumulo.core.conf.SiteConfiguration;
import org.apache.accumulo.core.file.rfile.bcfile.Compression;
import org.apache.accumulo.server.fs.VolumeManagerImpl;
import org.apache.hadoop.conf.Configuration;
import org.apache.zookeeper.client.ZKClientConfig;

/** The slow parts of a server's start that need no ZooKeeper, done while that is still starting. */
final class WarmUp {
  private WarmUp() {}

  /** What is made here is thrown away. Its classes stay loaded and initialized. */
  static void run() throws IOException {
    SiteConfiguration site = SiteConfiguration.auto();
    VolumeManagerImpl.get(site, new Configuration());
    new ZKClientConfig();
    Compression.getSupportedAlgorithms();
    String unused = new Gson().toJson(List.of());
  }
}
