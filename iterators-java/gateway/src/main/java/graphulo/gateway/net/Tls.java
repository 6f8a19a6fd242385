package graphulo.gateway.net;

import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/** The gateway's side of TLS. */
public final class Tls {
  private static final String[] PROTOCOLS = {"TLSv1.3", "TLSv1.2"};

  private final SSLSocketFactory sockets;

  /** Netty, which ZooKeeper brings, only reads the PEM files. The JDK does the rest. */
  public Tls(Path certificate, Path key) throws IOException {
    try {
      SslContextBuilder builder = SslContextBuilder.forServer(certificate.toFile(), key.toFile());
      JdkSslContext context = (JdkSslContext) builder.sslProvider(SslProvider.JDK).build();
      sockets = context.context().getSocketFactory();
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(
          String.format(
              "cannot serve TLS (%s). Give a PEM certificate chain, and its key in unencrypted"
                  + " PKCS #8, as 'openssl pkcs8 -topk8 -nocrypt' writes it.",
              e.getMessage()),
          e);
    }
  }

  /** The handshake happens at the first read. */
  Socket secure(Socket accepted) throws IOException {
    SSLSocket socket = (SSLSocket) sockets.createSocket(accepted, null, /* autoClose= */ true);
    socket.setEnabledProtocols(PROTOCOLS);
    return socket;
  }
}
