package dev.overhear.internal.protocol.message;

import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;

/** A message that can write itself, starting with the byte that tells its type. */
public interface Outgoing {
  void write(ByteBuffer out);

  default byte[] bytes() {
    ByteBuffer encoded = encode();
    byte[] bytes = new byte[encoded.remaining()];
    encoded.get(bytes);
    return bytes;
  }

  default ByteBuffer encode() {
    for (int capacity = 128; ; capacity *= 8) {
      ByteBuffer out = ByteBuffer.allocate(capacity);
      try {
        write(out);
        return out.flip();
      } catch (BufferOverflowException e) {
        // Only names and configs are this long, and they are sent once.
      }
    }
  }
}
