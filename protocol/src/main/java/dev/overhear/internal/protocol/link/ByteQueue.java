package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;

/** Bytes, first in, first out. Each has a position, which counts all that were ever put in. */
final class ByteQueue {
  private ByteBuffer bytes = ByteBuffer.allocate(1024);
  private int start;
  private long head;

  int size() {
    return bytes.position() - start;
  }

  /** The position of the first byte. */
  long head() {
    return head;
  }

  long tail() {
    return head + size();
  }

  void putInt(int value) {
    reserve(Integer.BYTES).putInt(value);
  }

  void put(ByteBuffer source) {
    reserve(source.remaining()).put(source);
  }

  int intAt(long position) {
    return bytes.getInt(start + (int) (position - head));
  }

  /** Returns a view that is valid until the next put. */
  ByteBuffer view(long position, int length) {
    return bytes.slice(start + (int) (position - head), length);
  }

  void skip(int length) {
    start += length;
    head += length;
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
