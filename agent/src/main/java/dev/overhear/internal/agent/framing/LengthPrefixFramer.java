package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;

/** Reads a length, and ends the message that many bytes later. */
final class LengthPrefixFramer implements Framer {
  /** A longer message is taken as proof that the bytes were not a length. */
  private static final long MAX_LENGTH = 1L << 30;

  private static final int MAX_VARINT_BYTES = 5;

  private final Framing.LengthPrefixed framing;
  private int headSeen;
  private boolean inBody;
  private long left;
  private boolean inHandshake;
  private int flags;

  LengthPrefixFramer(Framing.LengthPrefixed framing) {
    this.framing = framing;
    left = framing.handshake();
    inHandshake = left > 0;
    inBody = inHandshake;
  }

  @Override
  public int scan(long address, int length) {
    int at = 0;
    while (flags != Traffic.UNFRAMED && !inBody && at < length) {
      headByte(Memory.getByte(address + at++) & 0xffL);
    }
    if (flags == Traffic.UNFRAMED) {
      return length;
    } else if (!inBody || left > length - at) {
      left -= length - at;
      return INCOMPLETE;
    }
    int end = at + (int) left;
    flags = inHandshake ? Traffic.BINARY : 0;
    inHandshake = false;
    inBody = false;
    headSeen = 0;
    left = 0;
    return end;
  }

  @Override
  public int flags() {
    return flags;
  }

  private void headByte(long next) {
    int index = headSeen++ - framing.offset();
    if (index < 0) {
      return;
    } else if (framing.size() == Framing.LengthPrefixed.VARINT) {
      left |= (next & 0x7f) << (7 * index);
      inBody = next < 0x80;
      flags = !inBody && index + 1 == MAX_VARINT_BYTES ? Traffic.UNFRAMED : flags;
    } else {
      left = framing.bigEndian() ? left << Byte.SIZE | next : left | next << (Byte.SIZE * index);
      inBody = index + 1 == framing.size();
    }
    if (inBody) {
      left += framing.adjustment();
      flags = left < 0 || left > MAX_LENGTH ? Traffic.UNFRAMED : flags;
    }
  }
}
