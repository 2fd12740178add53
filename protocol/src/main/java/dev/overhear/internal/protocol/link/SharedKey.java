package dev.overhear.internal.protocol.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The secret that a checker and its agents share. Every other secret is derived from it. */
public final class SharedKey {
  private static final int MIN_LENGTH = 16;
  private static final int MAX_FILE_BYTES = 4096;
  private static final String HMAC = "HmacSHA256";

  private final byte[] secret;

  private SharedKey(byte[] secret) {
    this.secret = secret;
  }

  /** The key file that is used where none is named. */
  public static Path defaultFile() {
    return Path.of(System.getProperty("user.home"), ".overhear", "key");
  }

  /** Returns the text of a new key file. */
  public static String generate() {
    byte[] random = new byte[32];
    new SecureRandom().nextBytes(random);
    return HexFormat.of().formatHex(random) + "\n";
  }

  /** Reads a key file; the exception's message names the file and what is wrong with it. */
  public static SharedKey read(Path file) throws IOException {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return of(in.readNBytes(MAX_FILE_BYTES));
    } catch (IOException e) {
      throw new IOException("cannot read the key file " + e.getMessage(), e);
    } catch (IllegalArgumentException e) {
      throw new IOException("the key file " + file + " " + e.getMessage(), e);
    }
  }

  /** Takes a key file's content. What an editor may add or change around the key is ignored. */
  public static SharedKey of(byte[] content) {
    String text = new String(content, StandardCharsets.ISO_8859_1);
    if (text.startsWith("\u00ff\u00fe") || text.startsWith("\u00fe\u00ff")) {
      text = new String(content, StandardCharsets.UTF_16);
    } else if (text.startsWith("\u00ef\u00bb\u00bf")) {
      text = text.substring(3);
    }
    text = text.strip();
    if (text.length() < MIN_LENGTH) {
      throw new IllegalArgumentException(
          "holds " + text.length() + " characters; a key needs at least " + MIN_LENGTH);
    }
    return new SharedKey(text.getBytes(UTF_8));
  }

  /** Returns 32 bytes that depend on this key, the purpose and the salt, and reveal none. */
  public byte[] derive(String purpose, byte[] salt) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(secret, HMAC));
      mac.update(purpose.getBytes(UTF_8));
      mac.update((byte) 0);
      return mac.doFinal(salt);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM lacks " + HMAC, e);
    }
  }
}
