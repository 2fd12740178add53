package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;

/** Bytes, first in, first out. */
final class ByteQueue {
  private ByteBuffer bytes = ByteBuffer.allocate(1024);
  private int start;

  int size() {
    return bytes.position() - start;
  }

  void putInt(int value) {
    reserve(Integer.BYTES).putInt(value);
  }

  void put(ByteBuffer source) {
    reserve(source.remaining()).put(source);
  }

  int peekInt() {
    return bytes.getInt(start);
  }

  /** Removes bytes and returns a view of them, valid until the next put. */
  ByteBuffer take(int length) {
    start += length;
    return bytes.slice(start - length, length);
  }

  private ByteBuffer reserve(int length) {
    if (bytes.remaining() < length) {
      int needed = size() + length;
      bytes.flip().position(start);
      boolean roomy = 2 * needed <= bytes.capacity();
      bytes = roomy ? bytes.compact() : ByteBuffer.allocate(2 * needed).put(bytes);
      start = 0;
    }
    return bytes;
  }
}
