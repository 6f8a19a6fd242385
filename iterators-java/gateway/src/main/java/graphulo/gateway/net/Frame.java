package graphulo.gateway.net;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.Arrays;
import org.apache.thrift.TConfiguration;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TProtocolUtil;
import org.apache.thrift.protocol.TType;
import org.apache.thrift.transport.TMemoryInputTransport;

/** One request. Its head is read first, so that only a user can make the gateway hold the rest. */
final class Frame {
  private static final int MOST_BYTES = 256 << 20;
  private static final int HEAD_BYTES = 256 << 10;
  private static final int GROWTH = 32;

  static {
    TProtocolUtil.setMaxSkipDepth(TConfiguration.DEFAULT_RECURSION_DEPTH);
  }

  private final DataInputStream stream;
  private final int size;
  private final byte[] head;

  Frame(DataInputStream stream) throws IOException {
    this.stream = stream;
    size = stream.readInt();
    if (size <= 0 || size > MOST_BYTES) {
      throw new IOException("not a frame");
    }
    head = new byte[Math.min(size, HEAD_BYTES)];
    stream.readFully(head);
  }

  boolean isLarge() {
    return size > head.length;
  }

  TMessage call() throws TException {
    return protocol(head).readMessageBegin();
  }

  /** The first argument of every call but login, for which this is null. */
  String session() throws TException {
    TProtocol request = protocol(head);
    request.readMessageBegin();
    return request.readFieldBegin().type == TType.STRING ? request.readString() : null;
  }

  /** Thrift's own reader allocates whatever a header claims; this one in step with what arrives. */
  TProtocol readWhole() throws IOException, TException {
    if (!isLarge()) {
      return protocol(head);
    }
    byte[] whole = head;
    while (whole.length < size) {
      int arrived = whole.length;
      whole = Arrays.copyOf(whole, (int) Math.min(size, (long) GROWTH * arrived));
      stream.readFully(whole, arrived, whole.length - arrived);
    }
    return protocol(whole);
  }

  private static TProtocol protocol(byte[] bytes) throws TException {
    int size = bytes.length;
    TConfiguration limits = new TConfiguration(size, size, TConfiguration.DEFAULT_RECURSION_DEPTH);
    return new TBinaryProtocol(
        new TMemoryInputTransport(limits, bytes),
        /* stringLengthLimit= */ size,
        /* containerLengthLimit= */ size,
        /* strictRead= */ true,
        /* strictWrite= */ true);
  }
}
