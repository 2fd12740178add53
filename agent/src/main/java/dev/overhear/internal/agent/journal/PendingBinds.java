package dev.overhear.internal.agent.journal;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The threads that are binding a port and have yet to record it. A promise in that time would let
 * the checker take a datagram to that port for one to a stranger.
 */
public final class PendingBinds {
  /** A bind that throws never comes to its end. */
  private static final long PATIENCE_US = 1_000_000;

  private static final long NEVER = Long.MIN_VALUE;

  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
  private long awaitedSinceUs = NEVER;

  PendingBinds() {}

  public void begin() {
    threads.add(Thread.currentThread());
  }

  /** The current thread has recorded its port, or has none to record. */
  public void end() {
    if (!threads.isEmpty()) {
      threads.remove(Thread.currentThread());
    }
  }

  /** For the journal's reader alone. However many binds fail, it is not kept waiting for long. */
  boolean holdBackPromise(long nowUs) {
    if (threads.isEmpty()) {
      awaitedSinceUs = NEVER;
    } else if (awaitedSinceUs == NEVER) {
      awaitedSinceUs = nowUs;
    } else if (Math.abs(nowUs - awaitedSinceUs) > PATIENCE_US) {
      threads.clear();
      awaitedSinceUs = NEVER;
    }
    return awaitedSinceUs != NEVER;
  }
}
