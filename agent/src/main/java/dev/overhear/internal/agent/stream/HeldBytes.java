package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.util.Arrays;

/** Payload that has left the kernel and that the host has not read yet. */
final class HeldBytes {
  private static final byte[] NONE = {};

  private byte[] bytes = NONE;
  private int start;
  private int end;

  int size() {
    return end - start;
  }

  void add(long address, int length) {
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
    start += length;
    if (start == end) {
      start = 0;
      end = 0;
      bytes = bytes.length > Scratch.BYTES ? NONE : bytes;
    }
  }
}
