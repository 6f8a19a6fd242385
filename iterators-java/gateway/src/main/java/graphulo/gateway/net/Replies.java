package graphulo.gateway.net;

import java.net.Socket;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.transport.TSocket;
import org.apache.thrift.transport.TTransport;
import org.apache.thrift.transport.TTransportException;
import org.apache.thrift.transport.layered.TFramedTransport;

/** A socket's replies, which another thread can end with an error in place of the next one. */
final class Replies extends TFramedTransport {
  private final TTransport socket;
  private boolean ended;

  Replies(Socket socket) throws TTransportException {
    this(new TSocket(socket));
  }

  private Replies(TTransport socket) throws TTransportException {
    super(socket);
    this.socket = socket;
  }

  @Override
  public synchronized void flush() throws TTransportException {
    if (ended) {
      throw new TTransportException("the call was given up");
    }
    super.flush();
  }

  synchronized void endWith(TMessage call, String reason) throws TException {
    ended = true;
    try (TTransport frames = new TFramedTransport(socket)) {
      TProtocol reply = new TBinaryProtocol(frames);
      reply.writeMessageBegin(new TMessage(call.name, TMessageType.EXCEPTION, call.seqid));
      new TApplicationException(reason).write(reply);
      reply.writeMessageEnd();
      frames.flush();
    }
  }
}
