package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceEntry;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * The layout of a recording, which holds a trace in order.
 *
 * <pre>
 * 89 "OVERHEAR" 0A | version (2) | ( length (4) | CRC-32C of the length (4) | block | CRC-32C of the block (4) )*
 * </pre>
 */
final class Recording {
  static final int VERSION = 1;

  private static final byte[] MAGIC = "\u0089OVERHEAR\n".getBytes(StandardCharsets.ISO_8859_1);
  private static final int MAX_BLOCK_BYTES = 64 * 1024 * 1024;
  private static final int FRAME_BYTES = 3 * Integer.BYTES;

  private Recording() {}

  static boolean startsAt(BufferedInputStream in) throws IOException {
    return Arrays.equals(InputFiles.peek(in, MAGIC.length), MAGIC);
  }

  static byte[] header() {
    return ByteBuffer.allocate(MAGIC.length + Short.BYTES)
        .put(MAGIC)
        .putShort((short) VERSION)
        .array();
  }

  static byte[] frame(byte[] block) {
    return ByteBuffer.allocate(FRAME_BYTES + block.length)
        .putInt(block.length)
        .putInt(checksum(block.length))
        .put(block)
        .putInt(checksum(block))
        .array();
  }

  /** Reads all entries, and returns false if the last block was cut off, as by a crash. */
  static boolean read(Path file, BufferedInputStream in, Consumer<TraceEntry> entries)
      throws IOException {
    DataInputStream data = new DataInputStream(in);
    long offset = header().length;
    try {
      data.skipNBytes(MAGIC.length);
      int version = data.readUnsignedShort();
      if (version != VERSION) {
        throw new InputException(
            file
                + ": this recording has format "
                + version
                + ", and this Overhear reads "
                + VERSION
                + "; upgrade it");
      }
      while (InputFiles.peek(in, 1).length > 0) {
        int length = data.readInt();
        if (data.readInt() != checksum(length) || length < 0 || length > MAX_BLOCK_BYTES) {
          throw damaged(file, offset);
        }
        byte[] block = data.readNBytes(length);
        if (data.readInt() != checksum(block)) {
          throw damaged(file, offset);
        }
        for (BlockReader reader = new BlockReader(block); reader.hasNext(); ) {
          entries.accept(reader.next());
        }
        offset += FRAME_BYTES + length;
      }
      return true;
    } catch (EOFException e) {
      return false;
    } catch (IndexOutOfBoundsException e) {
      throw damaged(file, offset);
    }
  }

  private static InputException damaged(Path file, long offset) {
    return new InputException(
        file
            + ": the recording is damaged at byte "
            + offset
            + "; 'head -c "
            + offset
            + "' gives the part before it");
  }

  private static int checksum(int length) {
    return checksum(ByteBuffer.allocate(Integer.BYTES).putInt(length).array());
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
