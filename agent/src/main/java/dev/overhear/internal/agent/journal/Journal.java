package dev.overhear.internal.agent.journal;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.ToChecker;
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
  private final PendingBinds binds = new PendingBinds();

  /** The ring's size is a power of two. */
  public Journal(LamportClock clock, int ringBytes) {
    this.clock = clock;
    ring = new EventRing(ringBytes);
  }

  public LamportClock clock() {
    return clock;
  }

  public PendingBinds binds() {
    return binds;
  }

  /** Records an event that follows the given stamp, and returns its clock. */
  public long record(Entry entry, long stamp) {
    boolean written = false;
    try {
      long ticked = reserve(entry, stamp);
      written = true;
      return ticked;
    } finally {
      settle(entry, written);
    }
  }

  /**
   * Gives an event its clock and its room. All reporting waits until {@link #settle} says whether
   * it happened.
   */
  public long reserve(Entry entry, long stamp) {
    // Room is claimed before the clock is read. The reader's promises rest on that order.
    entry.record = dropped.get() > 0 ? EventRing.FULL : ring.claim(entry.length());
    if (entry.record == EventRing.FULL) {
      return drop(stamp);
    }
    long nowUs = clock.nowUs();
    long ticked = clock.tick(stamp, nowUs);
    entry.write(ticked, nowUs);
    return ticked;
  }

  public void settle(Entry entry, boolean happened) {
    if (entry.record != EventRing.FULL && happened) {
      ring.commit(entry.record, entry.length());
    } else if (entry.record != EventRing.FULL) {
      ring.abandon(entry.record, entry.length());
    }
    entry.record = EventRing.FULL;
  }

  /** Returns the clock of an event that nobody is there to hear of. */
  public long skip(long stamp) {
    return clock.tick(stamp, clock.nowUs());
  }

  /** Counts an event that cannot be recorded, and returns the clock that it would have had. */
  public long drop(long stamp) {
    losingSince.compareAndSet(NOT_LOSING, clock.raiseTo(0));
    dropped.incrementAndGet();
    return skip(stamp);
  }

  /** Queues a message behind the events so far, and returns whether there was room. */
  public boolean append(ToChecker message) {
    byte[] bytes = message.bytes();
    long record = ring.claim(bytes.length);
    if (record == EventRing.FULL) {
      return false;
    }
    Memory.copy(bytes, 0, record, bytes.length);
    ring.commit(record, bytes.length);
    return true;
  }
}
