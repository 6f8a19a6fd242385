package graphulo.gateway;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.beust.jcommander.JCommander;
import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParameterException;
import graphulo.gateway.login.Cluster;
import graphulo.gateway.login.Kerberos;
import graphulo.gateway.login.Location;
import graphulo.gateway.login.Preflight;
import graphulo.gateway.net.Listener;
import graphulo.gateway.net.OutageWatch;
import graphulo.gateway.net.Tls;
import graphulo.gateway.session.SessionLimits;
import graphulo.gateway.session.Sessions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.slf4j.LoggerFactory;

/** The gateway's command line. */
public final class Main {
  private static final int MOST_PARTITIONS_PER_SERVER = 1000;
  private static final Duration SHUTDOWN_GRACE = Duration.ofSeconds(5);

  /** Whoever gives this variable's value as a password gets the gateway's own Kerberos login. */
  private static final String SECRET = "GRAPHULO_GATEWAY_SECRET";

  @Parameter(
      names = "--properties",
      required = true,
      description = "An accumulo-client.properties that says where Accumulo is")
  private Path properties;

  @Parameter(names = "--bind", description = "The address to listen on")
  private String bind = "127.0.0.1";

  @Parameter(names = "--allow-plaintext", description = "Listen beyond loopback without TLS")
  private boolean allowPlaintext;

  @Parameter(names = "--tls-certificate", description = "Serve TLS with this PEM certificate chain")
  private Path tlsCertificate;

  @Parameter(names = "--tls-key", description = "The certificate's key, in PEM and PKCS #8")
  private Path tlsKey;

  @Parameter(names = "--max-sessions", description = "The most open sessions")
  private int maxSessions = 256;

  @Parameter(names = "--max-sessions-per-user", description = "The most open sessions of one user")
  private int maxSessionsPerUser = 64;

  @Parameter(names = "--port", description = "The port to listen on; 0 takes a free one")
  private int port;

  @Parameter(names = "--port-file", description = "Receives the port once the gateway can serve")
  private Path portFile;

  @Parameter(
      names = "--idle-seconds",
      description = "Exit after this long with no open session; 0 means never")
  private int idleSeconds;

  @Parameter(
      names = "--partitions-per-server",
      description = "A work table's partitions for each tablet server")
  private int partitionsPerServer = 8;

  @Parameter(names = "--principal", description = "The gateway's Kerberos principal")
  private String principal;

  @Parameter(names = "--keytab", description = "The file with that principal's key")
  private Path keytab;

  @Parameter(
      names = "--check-cluster",
      description =
          "Refuse at once a ZooKeeper that is out of reach, or a version that cannot work")
  private boolean checkCluster;

  private Main() {}

  public static void main(String[] arguments) throws InterruptedException {
    System.exit(run(arguments));
  }

  /** Serves until idle, and returns an exit status. The embedded instance outlives this. */
  public static int run(String[] arguments) throws InterruptedException {
    Main main = new Main();
    JCommander parser = JCommander.newBuilder().programName("gateway").addObject(main).build();
    try {
      parser.parse(arguments);
      main.checkOptions();
      main.serve();
    } catch (ParameterException e) {
      StringBuilder usage = new StringBuilder(e.getMessage()).append('\n');
      parser.getUsageFormatter().usage(usage);
      System.err.print(usage);
      return 2;
    } catch (IOException e) {
      System.err.println("The gateway cannot start: " + e.getMessage());
      return 1;
    }
    return 0;
  }

  private void checkOptions() {
    checkRange("--port", port, 0, 65_535);
    checkRange("--idle-seconds", idleSeconds, 0, Integer.MAX_VALUE);
    checkRange("--partitions-per-server", partitionsPerServer, 1, MOST_PARTITIONS_PER_SERVER);
    checkRange("--max-sessions", maxSessions, 1, Integer.MAX_VALUE);
    checkRange("--max-sessions-per-user", maxSessionsPerUser, 1, Integer.MAX_VALUE);
    if ((principal == null) != (keytab == null)) {
      throw new ParameterException("Kerberos takes both --principal and --keytab");
    }
    if ((tlsCertificate == null) != (tlsKey == null)) {
      throw new ParameterException("TLS takes both --tls-certificate and --tls-key");
    }
  }

  private static void checkRange(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw new ParameterException(option + " must be from " + least + " to " + most);
    }
  }

  private InetSocketAddress address() throws IOException {
    InetSocketAddress address = new InetSocketAddress(bind, port);
    if (address.isUnresolved()) {
      throw new IOException("--bind names '" + bind + "', which is no known host. Correct it.");
    }
    if (!address.getAddress().isLoopbackAddress() && tlsKey == null && !allowPlaintext) {
      throw new IOException(
          "--bind "
              + bind
              + " reaches beyond loopback, where passwords would cross the network unencrypted."
              + " Give --tls-certificate and --tls-key or, on a network that you trust, add"
              + " --allow-plaintext.");
    }
    return address;
  }

  private void serve() throws IOException, InterruptedException {
    InetSocketAddress address = address();
    Tls tls = tlsKey == null ? null : new Tls(tlsCertificate, tlsKey);
    Location location = new Location(properties);
    Kerberos kerberos = logIn(location);
    if (checkCluster) {
      Preflight.check(location);
    }
    Cluster cluster = new Cluster(location, kerberos, partitionsPerServer);
    Sessions sessions = new Sessions(cluster, new SessionLimits(maxSessions, maxSessionsPerUser));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> sessions.endAll(SHUTDOWN_GRACE)));
    try (Listener listener = new Listener(address, tls, sessions, new OutageWatch(cluster::isUp))) {
      LoggerFactory.getLogger(Main.class)
          .info(
              "Listening on {}://{}:{}", tls == null ? "thrift" : "thrifts", bind, listener.port());
      if (portFile != null) {
        announce(listener.port());
      }
      sessions.awaitIdle(Duration.ofSeconds(idleSeconds == 0 ? Integer.MAX_VALUE : idleSeconds));
    }
  }

  /** Null if the cluster does without Kerberos. */
  private Kerberos logIn(Location location) throws IOException {
    String secret = System.getenv(SECRET);
    if (!location.usesKerberos() && keytab != null) {
      throw new IOException(
          "a keytab is given, but "
              + properties
              + " lacks sasl.enabled=true. Add that, or leave the keytab out.");
    }
    if (location.usesKerberos() && keytab == null && secret == null) {
      throw new IOException(
          "the cluster uses Kerberos, so the gateway needs a login of its own. Give --principal and"
              + " --keytab.");
    }
    return location.usesKerberos() ? new Kerberos(location, principal, keytab, secret) : null;
  }

  private void announce(int boundPort) throws IOException {
    Path draft = portFile.resolveSibling(portFile.getFileName() + ".new");
    try {
      Files.writeString(draft, boundPort + "\n");
      Files.move(draft, portFile, ATOMIC_MOVE);
    } catch (IOException e) {
      throw new IOException("cannot write " + portFile + " (" + e + "). Check --port-file.", e);
    }
  }
}
