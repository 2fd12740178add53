package dev.overhear.internal.checker.engine.world;

import java.util.Comparator;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * A hashed timer wheel. Setting and cancelling cost the same however many timers there are. Timers
 * expire in the order of their deadlines, to the microsecond.
 */
public final class TimerWheel {
  private static final int TICK_BITS = 10;
  private static final int SLOTS = 8192;

  private final @Nullable Timer[] slots = new Timer[SLOTS];

  /**
   * The timers of the ticks that have been reached. Cancelled ones are skipped when they come up.
   */
  private final PriorityQueue<Timer> due =
      new PriorityQueue<>(
          Comparator.comparingLong((Timer timer) -> timer.deadlineUs)
              .thenComparingLong(timer -> timer.serial));

  private long tick = Long.MIN_VALUE >> TICK_BITS;
  private long serial;
  private int onWheel;

  /** A timer is set at most once. */
  public void set(Timer timer, long deadlineUs) {
    timer.deadlineUs = deadlineUs;
    timer.serial = serial++;
    timer.set = true;
    if (deadlineUs >> TICK_BITS <= tick) {
      due.add(timer);
      return;
    }
    timer.slot = (int) (deadlineUs >> TICK_BITS & (SLOTS - 1));
    timer.next = slots[timer.slot];
    if (timer.next != null) {
      timer.next.previous = timer;
    }
    slots[timer.slot] = timer;
    onWheel++;
  }

  public void cancel(Timer timer) {
    timer.set = false;
    if (timer.slot >= 0) {
      unlink(timer);
    }
  }

  /** Expires the timers whose deadlines lie before this time. */
  void advance(long timeUs) {
    long reached = timeUs >> TICK_BITS;
    for (long next = Math.max(tick + 1, reached - SLOTS + 1);
        next <= reached && onWheel > 0;
        next++) {
      collect((int) (next & (SLOTS - 1)), reached);
    }
    tick = Math.max(tick, reached);
    while (!due.isEmpty() && due.element().deadlineUs < timeUs) {
      Timer timer = due.remove();
      if (timer.set) {
        timer.set = false;
        timer.expire();
      }
    }
  }

  private void collect(int slot, long reached) {
    for (Timer timer = slots[slot]; timer != null; ) {
      Timer following = timer.next;
      if (timer.deadlineUs >> TICK_BITS <= reached) {
        unlink(timer);
        due.add(timer);
      }
      timer = following;
    }
  }

  private void unlink(Timer timer) {
    if (timer.previous == null) {
      slots[timer.slot] = timer.next;
    } else {
      timer.previous.next = timer.next;
    }
    if (timer.next != null) {
      timer.next.previous = timer.previous;
    }
    timer.previous = null;
    timer.next = null;
    timer.slot = -1;
    onWheel--;
  }
}
