package graphulo.server.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Map;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.apache.accumulo.core.client.security.tokens.AuthenticationToken;
import org.apache.accumulo.core.client.security.tokens.AuthenticationToken.AuthenticationTokenSerializer;
import org.apache.accumulo.core.client.security.tokens.DelegationToken;
import org.apache.accumulo.core.client.security.tokens.PasswordToken;

/**
 * The caller's login, which tasks use for their nested scans and writes.
 *
 * <p>Iterator options are logged, so they carry only a key. The login is sealed under that key,
 * bound to the work table's id, and kept in that table, which only its owner can read.
 */
public final class Credentials {
  private static final int KEY_BYTES = 16;
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Gson GSON = new Gson();
  private static final String TOKEN_CLASS =
      "org.apache.accumulo.core.clientImpl.DelegationTokenImpl";

  private final String instance;
  private final String user;
  private final String password;

  /** In place of the password, in Base64, with the SASL settings that go with it. */
  private String delegationToken;

  private String qualityOfProtection;
  private String serverPrimary;

  public Credentials(String instance, String user, String password) {
    this.instance = instance;
    this.user = user;
    this.password = password;
  }

  public Credentials(
      String instance,
      String user,
      DelegationToken token,
      String qualityOfProtection,
      String serverPrimary) {
    this(instance, user, null);
    delegationToken =
        Base64.getEncoder().encodeToString(AuthenticationTokenSerializer.serialize(token));
    this.qualityOfProtection = qualityOfProtection;
    this.serverPrimary = serverPrimary;
  }

  public String instance() {
    return instance;
  }

  public String user() {
    return user;
  }

  /**
   * A user can seal what they like, so they do not get to name the class. A KerberosToken would
   * make a task act as the tablet server.
   */
  public AuthenticationToken token() {
    return delegationToken == null
        ? new PasswordToken(password)
        : AuthenticationTokenSerializer.deserialize(
            TOKEN_CLASS, Base64.getDecoder().decode(delegationToken));
  }

  /** The client properties without which the token is of no use. */
  public Map<String, String> settings() {
    return delegationToken == null
        ? Map.of()
        : Map.of(
            "sasl.enabled", "true",
            "sasl.qop", qualityOfProtection,
            "sasl.kerberos.server.primary", serverPrimary);
  }

  public static String newKey() {
    return Base64.getEncoder().encodeToString(randomBytes(KEY_BYTES));
  }

  public byte[] seal(String key, String tableId) throws GeneralSecurityException {
    byte[] nonce = randomBytes(NONCE_BYTES);
    byte[] sealed =
        cipher(Cipher.ENCRYPT_MODE, key, nonce, tableId).doFinal(GSON.toJson(this).getBytes(UTF_8));
    return ByteBuffer.allocate(NONCE_BYTES + sealed.length).put(nonce).put(sealed).array();
  }

  public static Credentials unseal(byte[] sealed, String key, String tableId)
      throws GeneralSecurityException {
    byte[] plain =
        cipher(Cipher.DECRYPT_MODE, key, sealed, tableId)
            .doFinal(sealed, NONCE_BYTES, sealed.length - NONCE_BYTES);
    return GSON.fromJson(new String(plain, UTF_8), Credentials.class);
  }

  private static Cipher cipher(int mode, String key, byte[] nonceFirst, String tableId)
      throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(
        mode,
        new SecretKeySpec(Base64.getDecoder().decode(key), "AES"),
        new GCMParameterSpec(TAG_BITS, nonceFirst, 0, NONCE_BYTES));
    cipher.updateAAD(tableId.getBytes(UTF_8));
    return cipher;
  }

  private static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return bytes;
  }
}
