package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.util.Arrays;

/** Bytes that wait between the kernel and the host, first in, first out. */
public final class HeldBytes {
  private static final byte[] NONE = {};

  private byte[] bytes = NONE;
  private int start;
  private int end;

  public int size() {
    return end - start;
  }

  public void add(long address, int length) {
    if (end + length > bytes.length) {
      int size = size();
      bytes = Arrays.copyOfRange(bytes, start, start + 2 * size + length);
      start = 0;
      end = size;
    }
    Memory.copy(address, bytes, end, length);
    end += length;
  }

  void moveTo(long address, int length) {
    Memory.copy(bytes, start, address, length);
    skip(length);
  }

  public byte[] remove(int length) {
    byte[] removed = Arrays.copyOfRange(bytes, start, start + length);
    skip(length);
    return removed;
  }

  private void skip(int length) {
    start += length;
    if (start == end) {
      start = 0;
      end = 0;
      bytes = bytes.length > Scratch.BYTES ? NONE : bytes;
    }
  }
}
