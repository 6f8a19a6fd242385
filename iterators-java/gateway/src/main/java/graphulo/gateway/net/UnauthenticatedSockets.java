package graphulo.gateway.net;

import graphulo.gateway.Errors;
import java.net.Socket;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The sockets that have shown neither a password nor a session's token. Past a limit the oldest is
 * closed, so that silent ones can neither use up the threads nor keep a user out.
 */
final class UnauthenticatedSockets {
  private static final int MOST = 128;

  private final Set<Socket> sockets = new LinkedHashSet<>();

  synchronized void add(Socket socket) {
    sockets.add(socket);
    if (sockets.size() > MOST) {
      Socket oldest = sockets.iterator().next();
      sockets.remove(oldest);
      Errors.logIfFails("close a socket", oldest::close);
    }
  }

  synchronized void remove(Socket socket) {
    sockets.remove(socket);
  }
}
