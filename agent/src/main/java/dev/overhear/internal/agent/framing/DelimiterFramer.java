package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;

/** Ends a message at each occurrence of up to eight bytes. */
final class DelimiterFramer implements Framer {
  private final long delimiter;
  private final long mask;
  private final int width;
  private long recent;
  private int seen;

  DelimiterFramer(long delimiter, int width) {
    this.delimiter = delimiter;
    this.width = width;
    mask = -1L >>> (Long.SIZE - Byte.SIZE * width);
  }

  @Override
  public int scan(long address, int length) {
    if (width == 1) {
      int at = Memory.indexOf((int) delimiter, address, 0, length);
      return at < length ? at + 1 : INCOMPLETE;
    }
    for (int i = 0; i < length; i++) {
      recent = recent << Byte.SIZE | (Memory.getByte(address + i) & 0xff);
      seen = Math.min(seen + 1, width);
      if ((recent & mask) == delimiter && seen == width) {
        seen = 0;
        return i + 1;
      }
    }
    return INCOMPLETE;
  }

  @Override
  public boolean endsWithStream() {
    return true;
  }
}
