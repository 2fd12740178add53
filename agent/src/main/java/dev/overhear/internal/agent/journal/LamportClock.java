package dev.overhear.internal.agent.journal;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Lamport's clock, kept from falling behind the time, so that unrelated events sort naturally. */
public final class LamportClock {
  private final AtomicLong last;
  private final LongSupplier timeUs;

  /** Takes the clock to stay above, and the time on the checker's timeline. */
  public LamportClock(long start, LongSupplier timeUs) {
    last = new AtomicLong(start);
    this.timeUs = timeUs;
  }

  public long nowUs() {
    return timeUs.getAsLong();
  }

  /** Raises the clock to at least the given value, and returns it. Later ticks lie above it. */
  public long raiseTo(long floor) {
    return advance(0, floor);
  }

  /** Returns a new clock, above all earlier ones and above the stamp. */
  long tick(long stamp, long nowUs) {
    return advance(1, Math.max(stamp + 1, nowUs));
  }

  private long advance(int step, long floor) {
    while (true) {
      long before = last.get();
      long after = Math.max(before + step, floor);
      if (last.compareAndSet(before, after)) {
        return after;
      }
    }
  }
}
