package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;

/** Verifies and decrypts the datagrams of one sender, each at most once. */
public final class Opener {
  private final SenderCipher cipher;
  private long highestCounter;

  public Opener(SharedKey key, EndpointId sender) {
    cipher = new SenderCipher(key, sender);
  }

  /**
   * Fills {@code body} and returns true, unless the datagram is forged or is not newer than the
   * last one. That drops replays, and overtaken datagrams too, which the stream then sends again.
   */
  public boolean open(ByteBuffer datagram, ByteBuffer body) {
    long counter = Envelope.counter(datagram);
    if (!isNew(datagram) || Envelope.version(datagram) != Envelope.VERSION) {
      return false;
    }
    try {
      cipher
          .forDatagram(Cipher.DECRYPT_MODE, datagram)
          .doFinal(datagram.position(Envelope.HEADER_BYTES), body.clear());
    } catch (GeneralSecurityException e) {
      return false;
    }
    body.flip();
    highestCounter = counter;
    return true;
  }

  /** Whether a datagram claims to be newer than all that were opened. */
  public boolean isNew(ByteBuffer datagram) {
    return Envelope.counter(datagram) > highestCounter;
  }
}
