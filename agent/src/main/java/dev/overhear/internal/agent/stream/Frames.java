package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.link.SharedKey;
import java.util.Arrays;

/**
 * The layout of a stamped stream. Numbers are little-endian.
 *
 * <pre>
 * stream = marker | random token (8) | (frame | urgent)*
 * marker = F5 | version (1) | derived from the key (14)
 * frame  = F5 | payload length (3) | clock (8) | payload
 * urgent = F5 | 0 (3) | the host's byte (8) | F7, sent as urgent data, which only an inline reader sees
 * </pre>
 */
public final class Frames {
  public static final int MARKER_BYTES = 16;

  static final int PREAMBLE_BYTES = MARKER_BYTES + Long.BYTES;
  static final int HEADER_BYTES = 12;
  public static final int MAX_PAYLOAD_BYTES = 64 * 1024;
  static final int CLOCK_AT = 4;

  /** A byte that is never valid in UTF-8, and that few binary protocols start with. */
  static final byte TAG = (byte) 0xf5;

  static final byte URGENT = (byte) 0xf7;

  private static final byte VERSION = 1;

  private Frames() {}

  public static byte[] marker(SharedKey key) {
    byte[] marker = Arrays.copyOf(key.derive("marker", new byte[0]), MARKER_BYTES);
    marker[0] = TAG;
    marker[1] = VERSION;
    return marker;
  }

  static void putHeader(long address, int length, long clock) {
    Memory.putLittleInt(address, tagAndLength(length));
    Memory.putLittleLong(address + CLOCK_AT, clock);
  }

  static int tagAndLength(int length) {
    return length << Byte.SIZE | (TAG & 0xff);
  }
}
