package dev.overhear.internal.agent.node;

import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.agent.journal.LamportClock;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** This JVM as a node. It outlives any one checker, and so do its clock and its sockets. */
public final class Node implements LongSupplier {
  private static final int RING_BYTES = 16 * 1024 * 1024;
  private static final ThreadLocal<@Nullable ThreadSockets> THREADS = new ThreadLocal<>();

  private final Journal journal = new Journal(new LamportClock(0, this), RING_BYTES);
  private final AtomicLong lastSocket = new AtomicLong();
  private final Set<String> blindSpots = new CopyOnWriteArraySet<>();
  private volatile @Nullable Membership membership;
  private volatile @Nullable Membership latest;
  private volatile long offsetUs;
  private volatile boolean late;

  public static long monotonicUs() {
    return System.nanoTime() / 1_000;
  }

  /** The time on the checker's timeline. */
  @Override
  public long getAsLong() {
    return monotonicUs() + offsetUs;
  }

  public void setTimeOffset(long newOffsetUs) {
    offsetUs = newOffsetUs;
  }

  public Journal journal() {
    return journal;
  }

  public long nextSocketId() {
    return lastSocket.incrementAndGet();
  }

  /** Those of the calling thread. */
  public ThreadSockets threadSockets() {
    ThreadSockets sockets = THREADS.get();
    if (sockets == null) {
      sockets = new ThreadSockets(this);
      THREADS.set(sockets);
    }
    return sockets;
  }

  /** Null while there is no checker. */
  public @Nullable Membership membership() {
    return membership;
  }

  public void setMembership(@Nullable Membership joined) {
    latest = joined != null ? joined : latest;
    membership = joined;
  }

  /**
   * The membership that new sockets start in. Listed peers go on stamping while there is no
   * checker, so the last one then stands in.
   */
  public @Nullable Membership membershipForNewSockets() {
    Membership last = latest;
    return last != null && (last == membership || last.config().expectsUnconfirmedStamps())
        ? last
        : null;
  }

  /** Whether the host has had sockets that no checker was there to see. */
  public boolean isLate() {
    return late;
  }

  public void becomeLate() {
    late = true;
  }

  /** The reasons why some of the host's traffic cannot be seen. */
  public Set<String> blindSpots() {
    return blindSpots;
  }
}
