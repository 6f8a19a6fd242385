package graphulo.gateway.net;

import com.google.common.util.concurrent.Uninterruptibles;
import graphulo.gateway.session.Sessions;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts sockets and gives each a thread. */
public final class Listener implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Listener.class);
  private static final int BACKLOG = 128;
  private static final Duration PAUSE_AFTER_FAILURE = Duration.ofMillis(100);

  private final ServerSocket socket;
  private final Executor threads = Executors.newCachedThreadPool();

  /** Takes null for no TLS. */
  public Listener(InetSocketAddress address, Tls tls, Sessions sessions, OutageWatch outages)
      throws IOException {
    try {
      socket = new ServerSocket(address.getPort(), BACKLOG, address.getAddress());
    } catch (IOException e) {
      throw new IOException(
          String.format(
              "cannot listen on port %d of %s (%s). Check --port and --bind.",
              address.getPort(), address.getHostString(), e.getMessage()),
          e);
    }
    threads.execute(() -> accept(tls, sessions, outages));
  }

  public int port() {
    return socket.getLocalPort();
  }

  private void accept(Tls tls, Sessions sessions, OutageWatch outages) {
    UnauthenticatedSockets unauthenticated = new UnauthenticatedSockets();
    while (!socket.isClosed()) {
      try {
        threads.execute(new Connection(socket.accept(), tls, sessions, unauthenticated, outages));
      } catch (IOException e) {
        if (!socket.isClosed()) {
          LOG.warn("Cannot accept a connection: {}", e.toString());
          Uninterruptibles.sleepUninterruptibly(PAUSE_AFTER_FAILURE);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
