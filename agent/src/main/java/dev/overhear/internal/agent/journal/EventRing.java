package dev.overhear.internal.agent.journal;

import dev.overhear.internal.agent.host.Memory;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue of records in native memory, for many writers and one reader. A writer claims
 * room, fills it, and commits by storing the record's length in front of it.
 */
final class EventRing {
  static final long FULL = 0;

  private static final int PREFIX_BYTES = Long.BYTES;

  private final long base;
  private final int capacity;
  private final AtomicLong tail = new AtomicLong();
  private volatile long head;
  private byte[] taken = new byte[1024];

  /** The capacity is a power of two. */
  EventRing(int capacity) {
    this.capacity = capacity;
    base = Memory.allocate(capacity);
    Memory.clear(base, capacity);
  }

  /** Returns the address of room for a record, or {@link #FULL}. */
  long claim(int length) {
    int needed = footprint(length);
    while (true) {
      long start = tail.get();
      int untilWrap = capacity - offset(start);
      int padding = needed > untilWrap ? untilWrap : 0;
      if (start + padding + needed - head > capacity) {
        return FULL;
      }
      if (tail.compareAndSet(start, start + padding + needed)) {
        if (padding > 0) {
          Memory.putIntRelease(base + offset(start), -padding);
        }
        return base + offset(start + padding) + PREFIX_BYTES;
      }
    }
  }

  void commit(long record, int length) {
    Memory.putIntRelease(record - PREFIX_BYTES, length);
  }

  /** Gives up claimed room, which the reader would otherwise wait on for ever. */
  void abandon(long record, int length) {
    Memory.putIntRelease(record - PREFIX_BYTES, -footprint(length));
  }

  /** The position after all room that has been claimed. */
  long tail() {
    return tail.get();
  }

  long head() {
    return head;
  }

  /**
   * Removes the next record and returns it, valid until the next call, or null if none is
   * committed.
   */
  @Nullable ByteBuffer take() {
    while (true) {
      long position = head;
      long prefix = base + offset(position);
      int length = Memory.getIntAcquire(prefix);
      if (length == 0) {
        return null;
      }
      if (length > 0) {
        taken = length > taken.length ? new byte[length] : taken;
        Memory.copy(prefix + PREFIX_BYTES, taken, 0, length);
      }
      int used = length > 0 ? footprint(length) : -length;
      Memory.clear(prefix, used);
      head = position + used;
      if (length > 0) {
        return ByteBuffer.wrap(taken, 0, length);
      }
    }
  }

  private int offset(long position) {
    return (int) (position & (capacity - 1));
  }

  private static int footprint(int length) {
    return (PREFIX_BYTES + length + PREFIX_BYTES - 1) & -PREFIX_BYTES;
  }
}
