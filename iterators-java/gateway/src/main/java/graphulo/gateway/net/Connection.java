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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the calls of one socket, in turn, until it closes. */
final class Connection implements Runnable, OutageWatch.Waiter {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

  private final Socket accepted;
  private final Tls tls;
  private final Sessions sessions;
  private final UnauthenticatedSockets unauthenticated;
  private final OutageWatch outages;
  private boolean known;
  private volatile Replies replies;

  /** Null between calls. */
  private volatile Frame inHand;

  /** Takes null for no TLS. */
  Connection(
      Socket accepted,
      Tls tls,
      Sessions sessions,
      UnauthenticatedSockets unauthenticated,
      OutageWatch outages) {
    this.outages = outages;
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
      replies = new Replies(socket);
      TProtocol answers = new TBinaryProtocol(replies);
      outages.add(this);
      while (true) {
        Frame frame = new Frame(requests);
        TProtocol request = read(frame);
        inHand = frame;
        processor.process(request, answers);
        inHand = null;
      }
    } catch (IOException | TException e) {
      // The exception's message could quote the request, and so a password.
      LOG.debug("A connection ended with {}", e.getClass().getName());
    } finally {
      outages.remove(this);
      unauthenticated.remove(accepted);
    }
  }

  @Override
  public boolean isInCall() {
    return inHand != null;
  }

  /** The session ends too, since the call may yet take effect. It clears up once it can. */
  @Override
  public void giveUp(String reason) {
    Frame frame = inHand;
    if (frame == null) {
      return;
    }
    try {
      replies.endWith(frame.call(), reason);
      sessions.end(frame.session());
    } catch (TException e) {
      LOG.debug("A connection ended with {}", e.getClass().getName());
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
