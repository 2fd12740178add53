package dev.overhear.internal.agent.journal;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.ToChecker;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Where the host's threads leave their events. It never makes them wait: when the ring is full,
 * events are dropped and counted until it has drained, so that the loss is one span.
 */
public final class Journal {
  static final long NOT_LOSING = -1;

  final EventRing ring;
  final AtomicLong dropped = new AtomicLong();
  final AtomicLong losingSince = new AtomicLong(NOT_LOSING);

  private final LamportClock clock;

  /** The ring's size is a power of two. */
  public Journal(LamportClock clock, int ringBytes) {
    this.clock = clock;
    ring = new EventRing(ringBytes);
  }

  public LamportClock clock() {
    return clock;
  }

  /** Records an event that follows the given stamp, and returns its clock. */
  public long record(Entry entry, long stamp) {
    int length = entry.length();
    // Room is claimed before the clock is read. The reader's promises rest on that order.
    long record = dropped.get() > 0 ? EventRing.FULL : ring.claim(length);
    if (record == EventRing.FULL) {
      return drop(stamp);
    }
    boolean committed = false;
    try {
      long nowUs = clock.nowUs();
      long ticked = clock.tick(stamp, nowUs);
      entry.write(record, ticked, nowUs);
      ring.commit(record, length);
      committed = true;
      return ticked;
    } finally {
      if (!committed) {
        ring.abandon(record, length);
      }
    }
  }

  /** Counts an event that cannot be recorded, and returns the clock that it would have had. */
  public long drop(long stamp) {
    losingSince.compareAndSet(NOT_LOSING, clock.raiseTo(0));
    dropped.incrementAndGet();
    return clock.tick(stamp, clock.nowUs());
  }

  /** Queues a message behind the events so far, and returns whether there was room. */
  public boolean append(ToChecker message) {
    ByteBuffer encoded = message.encode();
    byte[] bytes = new byte[encoded.remaining()];
    encoded.get(bytes);
    long record = ring.claim(bytes.length);
    if (record == EventRing.FULL) {
      return false;
    }
    Memory.copy(bytes, 0, record, bytes.length);
    ring.commit(record, bytes.length);
    return true;
  }
}
