package dev.overhear.internal.agent.host;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.Objects;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** Native memory by address, as the hooks get it. It counts against none of the host's limits. */
public final class Memory {
  /** A byte times this is that byte in all eight places of a word. */
  public static final long EIGHT_ONES = 0x0101010101010101L;

  public static final long HIGH_BITS = 0x8080808080808080L;

  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long BUFFER_ADDRESS = UNSAFE.objectFieldOffset(Buffer.class, "address");
  private static final long ARRAY_START = arrayStart();

  private static final int SHORT_BYTES = 512;
  private static final int SHORT_COPY_BYTES = 128;

  private Memory() {}

  public static long allocate(long bytes) {
    return UNSAFE.allocateMemory(bytes);
  }

  public static void free(long address) {
    UNSAFE.freeMemory(address);
  }

  public static long addressOf(ByteBuffer direct) {
    return UNSAFE.getLong(direct, BUFFER_ADDRESS);
  }

  public static void clear(long address, long bytes) {
    // That call leaves compiled code, which costs more than a few stores.
    if (bytes > SHORT_BYTES || bytes % Long.BYTES != 0) {
      UNSAFE.setMemory(address, bytes, (byte) 0);
      return;
    }
    for (int i = 0; i < (int) bytes; i += Long.BYTES) {
      UNSAFE.putLongUnaligned(null, address + i, 0);
    }
  }

  /** The two ranges must not overlap. */
  public static void copy(long from, long to, int bytes) {
    copy(null, from, null, to, bytes);
  }

  public static void copy(byte[] from, int index, long to, int bytes) {
    Objects.checkFromIndexSize(index, bytes, from.length);
    copy(from, ARRAY_START + index, null, to, bytes);
  }

  public static void copy(long from, byte[] to, int index, int bytes) {
    Objects.checkFromIndexSize(index, bytes, to.length);
    copy(null, from, to, ARRAY_START + index, bytes);
  }

  public static byte getByte(long address) {
    return UNSAFE.getByte(address);
  }

  /** The first index from one on at which a byte is, or else the length. */
  public static int indexOf(int wanted, long address, int from, int length) {
    int at = from;
    for (; at + Long.BYTES <= length; at += Long.BYTES) {
      int index = indexIn(getLittleLong(address + at), wanted);
      if (index < Long.BYTES) {
        return at + index;
      }
    }
    while (at < length && getByte(address + at) != (byte) wanted) {
      at++;
    }
    return at;
  }

  /** The first of a little-endian word's bytes that is the wanted one, or else 8. */
  public static int indexIn(long word, int wanted) {
    long differences = word ^ (wanted & 0xff) * EIGHT_ONES;
    long zeros = (differences - EIGHT_ONES) & ~differences & HIGH_BITS;
    return Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
  }

  public static void putByte(long address, int value) {
    UNSAFE.putByte(address, (byte) value);
  }

  /** Reads a pointer or a {@code size_t}. */
  public static long getWord(long address) {
    return UNSAFE.getAddress(address);
  }

  public static void putWord(long address, long value) {
    UNSAFE.putAddress(address, value);
  }

  public static int getLittleInt(long address) {
    return UNSAFE.getIntUnaligned(null, address, false);
  }

  public static long getLittleLong(long address) {
    return UNSAFE.getLongUnaligned(null, address, false);
  }

  public static long getLittleLong(byte[] bytes, int index) {
    Objects.checkFromIndexSize(index, Long.BYTES, bytes.length);
    return UNSAFE.getLongUnaligned(bytes, ARRAY_START + index, false);
  }

  public static void putLittleLong(byte[] bytes, int index, long value) {
    Objects.checkFromIndexSize(index, Long.BYTES, bytes.length);
    UNSAFE.putLongUnaligned(bytes, ARRAY_START + index, value, false);
  }

  public static int wordBytes() {
    return UNSAFE.addressSize();
  }

  public static void putLittleInt(long address, int value) {
    UNSAFE.putIntUnaligned(null, address, value, false);
  }

  public static void putLittleLong(long address, long value) {
    UNSAFE.putLongUnaligned(null, address, value, false);
  }

  public static int getIntAcquire(long address) {
    return UNSAFE.getIntAcquire(null, address);
  }

  public static void putIntRelease(long address, int value) {
    UNSAFE.putIntRelease(null, address, value);
  }

  // For a few words, that call's checks cost more than the copy.
  private static void copy(
      byte @Nullable [] source, long from, byte @Nullable [] target, long to, int bytes) {
    if (bytes > SHORT_COPY_BYTES || bytes < Long.BYTES) {
      UNSAFE.copyMemory(source, from, target, to, bytes);
      return;
    }
    int last = bytes - Long.BYTES;
    for (int i = 0; i < last; i += Long.BYTES) {
      UNSAFE.putLongUnaligned(target, to + i, UNSAFE.getLongUnaligned(source, from + i));
    }
    UNSAFE.putLongUnaligned(target, to + last, UNSAFE.getLongUnaligned(source, from + last));
  }

  // The constant is an int on JDK 17 and a long on 25, so compiled code cannot name it.
  private static long arrayStart() {
    try {
      return Unsafe.class.getField("ARRAY_BYTE_BASE_OFFSET").getLong(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
