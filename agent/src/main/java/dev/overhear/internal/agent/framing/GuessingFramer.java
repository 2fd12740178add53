package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.Traffic;

/**
 * Splits lines until a byte shows that the stream is not text, and takes chunks from then on. The
 * guess depends on the bytes alone, so both ends of a connection make the same one.
 */
final class GuessingFramer implements Framer {
  private static final int ESCAPE = 0x1b;
  private static final int FIRST_BEYOND_UTF8 = 0xf5;

  private boolean binary;

  @Override
  public int scan(long address, int length) {
    for (int i = 0; i < length && !binary; i++) {
      int next = Memory.getByte(address + i) & 0xff;
      if (next == '\n') {
        return i + 1;
      }
      binary =
          next >= FIRST_BEYOND_UTF8
              || (next < ' ' && next != '\t' && next != '\r' && next != ESCAPE);
    }
    return binary ? length : INCOMPLETE;
  }

  @Override
  public int flags() {
    return binary ? Traffic.BINARY : 0;
  }

  @Override
  public boolean endsWithStream() {
    return true;
  }
}
