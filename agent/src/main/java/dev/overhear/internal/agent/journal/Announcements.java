package dev.overhear.internal.agent.journal;

import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The threads that are binding a port and have yet to record it. A promise in that time would let
 * the checker take a datagram to that port for one to a stranger.
 */
public final class Announcements {
  /** A bind that fails never comes to its announcement. */
  private static final long PATIENCE_US = 1_000_000;

  private final LamportClock clock;
  private final Map<Thread, Long> dueSinceUs = new ConcurrentHashMap<>();

  Announcements(LamportClock clock) {
    this.clock = clock;
  }

  /** The current thread may be about to make one. */
  public void expect() {
    dueSinceUs.putIfAbsent(Thread.currentThread(), clock.nowUs());
  }

  /** The current thread has made its own, or will make none. */
  public void settle() {
    if (!dueSinceUs.isEmpty()) {
      dueSinceUs.remove(Thread.currentThread());
    }
  }

  boolean isAnyDue(long nowUs) {
    if (dueSinceUs.isEmpty()) {
      return false;
    }
    for (Iterator<Long> since = dueSinceUs.values().iterator(); since.hasNext(); ) {
      if (Math.abs(nowUs - since.next()) > PATIENCE_US) {
        since.remove();
      }
    }
    return !dueSinceUs.isEmpty();
  }
}
