package graphulo.baselines;

import java.io.File;
import java.util.Map;
import java.util.UUID;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.security.tokens.PasswordToken;
import org.apache.accumulo.minicluster.MiniAccumuloCluster;
import org.apache.accumulo.minicluster.MiniAccumuloConfig;

/** MiniAccumuloCluster with one tablet server, from nothing to its first table. */
public final class Mini {
  private static final String LOOPBACK = "127.0.0.1";

  private Mini() {}

  /**
   * Takes an empty directory and a table's name. Prints whether that exists, as soon as it does.
   */
  public static void main(String[] args) throws Exception {
    String password = UUID.randomUUID().toString();
    MiniAccumuloConfig config =
        new MiniAccumuloConfig(new File(args[0]), password)
            .setNumTservers(1)
            .setSiteConfig(Map.of("rpc.bind.addr", LOOPBACK, "rpc.advertise.addr", LOOPBACK));
    try (MiniAccumuloCluster cluster = new MiniAccumuloCluster(config)) {
      cluster.start();
      try (AccumuloClient client =
          cluster.createAccumuloClient("root", new PasswordToken(password))) {
        client.tableOperations().create(args[1]);
        System.out.println(client.tableOperations().exists(args[1]));
      }
    }
  }
}
