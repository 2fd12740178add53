package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;

/** Encrypts and signs all that one process sends. */
public final class Sealer {
  private final EndpointId id = EndpointId.random();
  private final SenderCipher cipher;
  private final ByteBuffer datagram = ByteBuffer.allocate(Envelope.MAX_BYTES);
  private long counter;

  public Sealer(SharedKey key) {
    cipher = new SenderCipher(key, id);
  }

  public EndpointId id() {
    return id;
  }

  /** Returns the datagram, in a buffer that the next call reuses. */
  public ByteBuffer seal(EndpointId addressee, ByteBuffer body) {
    Envelope.writeHeader(datagram.clear(), id, addressee, ++counter);
    try {
      cipher.forDatagram(Cipher.ENCRYPT_MODE, datagram).doFinal(body, datagram);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("cannot encrypt a datagram", e);
    }
    return datagram.flip();
  }
}
