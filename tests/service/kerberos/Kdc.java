import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kerby.kerberos.kerb.client.KrbClient;
import org.apache.kerby.kerberos.kerb.server.SimpleKdcServer;
import org.apache.kerby.kerberos.kerb.type.KerberosTime;
import org.apache.kerby.kerberos.kerb.type.ticket.TgtTicket;

/** A KDC on loopback. It writes a keytab and a ticket cache for each principal. */
public final class Kdc {
  /** Takes a directory, a port, a file to create when ready, and the principals. */
  public static void main(String[] arguments) throws Exception {
    File directory = new File(arguments[0]);
    SimpleKdcServer kdc = new SimpleKdcServer();
    kdc.setWorkDir(directory);
    kdc.setKdcRealm("GRAPHULO.TEST");
    kdc.setKdcHost("127.0.0.1");
    kdc.setAllowUdp(false);
    kdc.setKdcTcpPort(Integer.parseInt(arguments[1]));
    kdc.init();
    kdc.start();
    KrbClient client = kdc.getKrbClient();
    for (int i = 3; i < arguments.length; i++) {
      String name = arguments[i].split("/")[0];
      String principal = arguments[i] + "@GRAPHULO.TEST";
      File keytab = new File(directory, name + ".keytab");
      kdc.createPrincipal(principal);
      kdc.exportPrincipal(principal, keytab);
      TgtTicket ticket = client.requestTgt(principal, keytab);
      client.storeTicket(ticket, new File(directory, name + ".cache"));
      KerberosTime earlier = new KerberosTime(System.currentTimeMillis() - 7_200_000);
      KerberosTime past = new KerberosTime(System.currentTimeMillis() - 3_600_000);
      ticket.getEncKdcRepPart().setAuthTime(earlier);
      ticket.getEncKdcRepPart().setStartTime(earlier);
      ticket.getEncKdcRepPart().setEndTime(past);
      ticket.getEncKdcRepPart().setRenewTill(past);
      client.storeTicket(ticket, new File(directory, name + ".expired"));
    }
    Files.createFile(Path.of(arguments[2]));
    Thread.currentThread().join();
  }
}
