package graphulo.gateway.net;

import graphulo.gateway.session.Sessions;
import graphulo.gateway.thrift.Gateway;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import org.apache.thrift.TException;
import org.apache.thrift.TProcessor;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.transport.TSocket;
import org.apache.thrift.transport.layered.TFramedTransport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the calls of one socket, in turn, until it closes. */
final class Connection implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

  private final Socket accepted;
  private final Tls tls;
  private final Sessions sessions;
  private final UnauthenticatedSockets unauthenticated;
  private boolean known;

  /** Takes null for no TLS. */
  Connection(Socket accepted, Tls tls, Sessions sessions, UnauthenticatedSockets unauthenticated) {
    this.accepted = accepted;
    this.tls = tls;
    this.sessions = sessions;
    this.unauthenticated = unauthenticated;
    unauthenticated.add(accepted);
  }

  @Override
  public void run() {
    try (Handler handler = new Handler(sessions, accepted.getInetAddress(), this::recognize);
        accepted;
        Socket socket = tls == null ? accepted : tls.secure(accepted)) {
      accepted.setTcpNoDelay(true);
      accepted.setKeepAlive(true);
      TProcessor processor = new Gateway.Processor<>(handler);
      DataInputStream requests =
          new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      TProtocol replies = new TBinaryProtocol(new TFramedTransport(new TSocket(socket)));
      while (true) {
        processor.process(read(new Frame(requests)), replies);
      }
    } catch (IOException | TException e) {
      // The exception's message could quote the request, and so a password.
      LOG.debug("A connection ended with {}", e.getClass().getName());
    } finally {
      unauthenticated.remove(accepted);
    }
  }

  private TProtocol read(Frame frame) throws IOException, TException {
    if (!known && sessions.exists(frame.session())) {
      recognize();
    }
    if (!known && frame.isLarge()) {
      throw new IOException("a large frame without a session");
    }
    return frame.readWhole();
  }

  private void recognize() {
    known = true;
    unauthenticated.remove(accepted);
  }
}
