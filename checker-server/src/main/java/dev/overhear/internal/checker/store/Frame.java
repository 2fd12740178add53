package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.files.InputFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * One checksummed part of a recording.
 *
 * <pre>
 * file  = 89 "OVERHEAR" 0A | version (2) | head | prelude? | (block | index)*
 * frame = length (4) | CRC-32C of the length (4) | kind (1) | first (8) | second (8) | payload | CRC-32C of those four (4)
 * </pre>
 */
@SuppressWarnings("ArrayRecordComponent") // Handed along once, and never compared.
record Frame(byte kind, long first, long second, byte[] payload) {
  /**
   * The number of this file among the recording's, how many entries came before it, and the
   * recording's id.
   */
  static final byte HEAD = 'H';

  /** Entries that stand in for the earlier files. */
  static final byte PRELUDE = 'P';

  /** A time that no later entry lies below, how many entries there are, and these. */
  static final byte BLOCK = 'B';

  /**
   * As the last frame, it says that the blocks can be checked as they come. It has a mark for each
   * node.
   */
  static final byte INDEX = 'I';

  static final int VERSION = 1;
  static final int PREFIX_BYTES = 2 * Integer.BYTES;
  static final int NUMBERS_BYTES = 1 + 2 * Long.BYTES;

  private static final byte[] MAGIC = "\u0089OVERHEAR\n".getBytes(StandardCharsets.ISO_8859_1);

  static boolean startsAt(BufferedInputStream in) throws IOException {
    return Arrays.equals(InputFiles.peek(in, MAGIC.length), MAGIC);
  }

  static byte[] fileStart() {
    return ByteBuffer.allocate(MAGIC.length + Short.BYTES)
        .put(MAGIC)
        .putShort((short) VERSION)
        .array();
  }

  ByteBuffer encode() {
    int length = NUMBERS_BYTES + payload.length;
    ByteBuffer out = ByteBuffer.allocate(PREFIX_BYTES + length + Integer.BYTES);
    out.putInt(length)
        .putInt(checksum(length))
        .put(kind)
        .putLong(first)
        .putLong(second)
        .put(payload);
    return out.putInt(checksum(out.array(), PREFIX_BYTES, length)).flip();
  }

  static int checksum(int length) {
    return checksum(ByteBuffer.allocate(Integer.BYTES).putInt(length).array(), 0, Integer.BYTES);
  }

  static int checksum(byte[] bytes, int from, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }
}
