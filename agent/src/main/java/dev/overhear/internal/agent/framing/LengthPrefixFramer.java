package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;

/** Reads a length, and ends the message that many bytes later. */
final class LengthPrefixFramer implements Framer {
  /** A longer message is taken as proof that the bytes were not a length. */
  private static final long MAX_LENGTH = 1L << 30;

  private final Framing framing;
  private int prefixSeen;
  private long left;
  private boolean lost;

  LengthPrefixFramer(Framing framing) {
    this.framing = framing;
  }

  @Override
  public int scan(long address, int length) {
    int at = 0;
    while (!lost && prefixSeen < framing.size() && at < length) {
      prefixByte(Memory.getByte(address + at++) & 0xffL);
    }
    if (lost) {
      return length;
    }
    if (prefixSeen < framing.size() || left > length - at) {
      left -= length - at;
      return INCOMPLETE;
    }
    int end = at + (int) left;
    prefixSeen = 0;
    left = 0;
    return end;
  }

  @Override
  public int flags() {
    return lost ? Traffic.UNFRAMED : 0;
  }

  private void prefixByte(long next) {
    left = framing.bigEndian() ? left << Byte.SIZE | next : left | next << (Byte.SIZE * prefixSeen);
    if (++prefixSeen == framing.size()) {
      left += framing.adjustment();
      lost = left < 0 || left > MAX_LENGTH;
    }
  }
}
