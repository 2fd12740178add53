package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** AES-GCM under one sender's key. */
final class SenderCipher {
  private static final int NONCE_BYTES = 12;

  private final SecretKeySpec key;
  private final Cipher cipher;
  private final ByteBuffer nonce = ByteBuffer.allocate(NONCE_BYTES);

  SenderCipher(SharedKey shared, EndpointId sender) {
    byte[] salt = sender.write(ByteBuffer.allocate(EndpointId.BYTES)).array();
    key = new SecretKeySpec(shared.derive("datagram", salt), "AES");
    try {
      cipher = Cipher.getInstance("AES/GCM/NoPadding");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM lacks AES-GCM", e);
    }
  }

  /** Returns the cipher, set up for the datagram whose header is given. */
  Cipher forDatagram(int mode, ByteBuffer datagram) throws GeneralSecurityException {
    nonce.putLong(0, Envelope.counter(datagram));
    cipher.init(mode, key, new GCMParameterSpec(Envelope.TAG_BYTES * Byte.SIZE, nonce.array()));
    cipher.updateAAD(datagram.slice(0, Envelope.HEADER_BYTES));
    return cipher;
  }
}
