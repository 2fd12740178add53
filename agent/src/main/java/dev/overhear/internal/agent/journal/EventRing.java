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
  private static final int CLEARING_BYTES = 64 * 1024;

  /**
   * Set in the tail while it is where a rewind has put it. The ring is then empty, whatever the
   * head says.
   */
  private static final long REWOUND = 1;

  private final long base;
  private final int capacity;
  private final AtomicLong tail = new AtomicLong();
  private final AtomicLong head = new AtomicLong();
  private ByteBuffer taken = ByteBuffer.allocate(1024);

  /** The memory is cleared as it comes into use, so that the host pays for no page beyond this. */
  private volatile int cleared;

  /** The capacity is a power of two. */
  EventRing(int capacity) {
    this.capacity = capacity;
    base = Memory.allocate(capacity);
  }

  /** Returns the address of room for a record, or {@link #FULL}. */
  long claim(int length) {
    int needed = footprint(length);
    while (true) {
      long seen = tail.get();
      long start = seen & ~REWOUND;
      if (seen != start) {
        raiseHead(start);
      }
      int untilWrap = capacity - offset(start);
      int padding = needed > untilWrap ? untilWrap : 0;
      if (start + padding + needed - head.get() > capacity) {
        return FULL;
      }
      if (Math.min(capacity, offset(start) + needed) > cleared) {
        clearUpTo(offset(start) + needed);
      }
      if (tail.compareAndSet(seen, start + padding + needed)) {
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
    return tail.get() & ~REWOUND;
  }

  long head() {
    return head.get();
  }

  /**
   * Lets an empty ring start again at its first byte. One that keeps up thus stays small, and in
   * the cache.
   */
  void rewind() {
    long position = head.get();
    long next = position - offset(position) + capacity;
    if (offset(position) >= CLEARING_BYTES && tail.compareAndSet(position, next | REWOUND)) {
      raiseHead(next);
    }
  }

  /**
   * Removes the next record and returns it, valid until the next call, or null if none is
   * committed.
   */
  @Nullable ByteBuffer take() {
    while (true) {
      long position = head.get();
      long prefix = base + offset(position);
      int length = offset(position) < cleared ? Memory.getIntAcquire(prefix) : 0;
      if (length == 0) {
        return null;
      }
      if (length > 0) {
        taken = length > taken.capacity() ? ByteBuffer.allocate(length) : taken;
        Memory.copy(prefix + PREFIX_BYTES, taken.array(), 0, length);
      }
      int used = length > 0 ? footprint(length) : -length;
      Memory.clear(prefix, used);
      head.lazySet(position + used);
      if (length > 0) {
        return taken.clear().limit(length);
      }
    }
  }

  private void raiseHead(long position) {
    long before = head.get();
    if (before < position) {
      head.compareAndSet(before, position);
    }
  }

  private synchronized void clearUpTo(int end) {
    int target = Math.min(capacity, end + CLEARING_BYTES);
    if (target > cleared) {
      Memory.clear(base + cleared, target - cleared);
      cleared = target;
    }
  }

  private int offset(long position) {
    return (int) (position & (capacity - 1));
  }

  private static int footprint(int length) {
    return (PREFIX_BYTES + length + PREFIX_BYTES - 1) & -PREFIX_BYTES;
  }
}
