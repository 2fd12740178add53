package dev.overhear.internal.checker.resume;

import dev.overhear.internal.protocol.link.SharedKey;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.function.Consumer;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * A file of records that are encrypted with the shared key, since they hold what {@code redact} has
 * not seen yet.
 *
 * <pre>
 * version (1) | salt (16) | ( length (4) | AES-GCM of a record, whose number is the nonce )*
 * </pre>
 */
final class SealedLog implements Closeable {
  private static final byte VERSION = 1;
  private static final int SALT_BYTES = 16;
  private static final int TAG_BYTES = 16;
  private static final int NONCE_BYTES = 12;

  private final OutputStream out;
  private final Cipher cipher = newCipher();
  private final SecretKeySpec key;
  private long records;
  private long bytes;

  SealedLog(Path file, SharedKey shared) throws IOException {
    byte[] start = new byte[1 + SALT_BYTES];
    new SecureRandom().nextBytes(start);
    start[0] = VERSION;
    key = keyOf(shared, start);
    out = new FileOutputStream(file.toFile());
    out.write(start);
  }

  /**
   * Reads the records up to the first that is torn, or was sealed otherwise. Returns whether that
   * was all of the file.
   */
  static boolean read(Path file, SharedKey shared, Consumer<byte[]> records) throws IOException {
    Cipher cipher = newCipher();
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      SecretKeySpec key = keyOf(shared, in.readNBytes(1 + SALT_BYTES));
      for (long number = 0; in.available() > 0; number++) {
        byte[] sealed = in.readNBytes(Math.max(0, in.readInt()));
        if (sealed.length < TAG_BYTES) {
          return false;
        }
        cipher.init(Cipher.DECRYPT_MODE, key, nonceOf(number));
        records.accept(cipher.doFinal(sealed));
      }
      return true;
    } catch (EOFException | GeneralSecurityException e) {
      return false;
    }
  }

  void append(byte[] record) throws IOException {
    byte[] sealed =
        ByteBuffer.allocate(Integer.BYTES + record.length + TAG_BYTES)
            .putInt(record.length + TAG_BYTES)
            .array();
    try {
      cipher.init(Cipher.ENCRYPT_MODE, key, nonceOf(records++));
      cipher.doFinal(record, 0, record.length, sealed, Integer.BYTES);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot encrypt a record", e);
    }
    out.write(sealed);
    bytes += sealed.length;
  }

  long bytes() {
    return bytes;
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private static SecretKeySpec keyOf(SharedKey shared, byte[] start) {
    return new SecretKeySpec(shared.derive("state", start), "AES");
  }

  private static GCMParameterSpec nonceOf(long number) {
    return new GCMParameterSpec(
        TAG_BYTES * Byte.SIZE, ByteBuffer.allocate(NONCE_BYTES).putLong(number).array());
  }

  private static Cipher newCipher() {
    try {
      return Cipher.getInstance("AES/GCM/NoPadding");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM lacks AES-GCM", e);
    }
  }
}
