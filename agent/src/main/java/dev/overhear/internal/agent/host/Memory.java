package dev.overhear.internal.agent.host;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.Objects;
import jdk.internal.misc.Unsafe;

/** Native memory by address, as the hooks get it. It counts against none of the host's limits. */
public final class Memory {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long BUFFER_ADDRESS = UNSAFE.objectFieldOffset(Buffer.class, "address");
  private static final long ARRAY_START = arrayStart();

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
    UNSAFE.setMemory(address, bytes, (byte) 0);
  }

  public static void copy(long from, long to, int bytes) {
    UNSAFE.copyMemory(from, to, bytes);
  }

  public static void copy(byte[] from, int index, long to, int bytes) {
    Objects.checkFromIndexSize(index, bytes, from.length);
    UNSAFE.copyMemory(from, ARRAY_START + index, null, to, bytes);
  }

  public static void copy(long from, byte[] to, int index, int bytes) {
    Objects.checkFromIndexSize(index, bytes, to.length);
    UNSAFE.copyMemory(null, from, to, ARRAY_START + index, bytes);
  }

  public static byte getByte(long address) {
    return UNSAFE.getByte(address);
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

  public static long getLittleLong(long address) {
    return UNSAFE.getLongUnaligned(null, address, false);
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

  // The constant is an int on JDK 17 and a long on 25, so compiled code cannot name it.
  private static long arrayStart() {
    try {
      return Unsafe.class.getField("ARRAY_BYTE_BASE_OFFSET").getLong(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
