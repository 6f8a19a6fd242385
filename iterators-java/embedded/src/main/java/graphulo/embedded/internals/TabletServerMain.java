package graphulo.embedded.internals;

import graphulo.embedded.Launcher;
import java.nio.file.Path;
import org.apache.accumulo.core.conf.SiteConfiguration;
import org.apache.accumulo.core.fate.zookeeper.ZooReaderWriter;
import org.apache.accumulo.tserver.TabletServer;

/** Accumulo's tablet server, which is launched before ZooKeeper is up and warms up meanwhile. */
public final class TabletServerMain {
  private TabletServerMain() {}

  /** Takes a file that appears once the server may start. */
  public static void main(String[] args) throws Exception {
    WarmUp.run();
    // The server finds this session open, since Accumulo keeps one for each process.
    new ZooReaderWriter(SiteConfiguration.auto()).getZooKeeper();
    Launcher.awaitFile(Path.of(args[0]));
    TabletServer.main(new String[0]);
  }
}
