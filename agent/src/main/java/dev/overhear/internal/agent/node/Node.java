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

  private final LongSupplier localUs;
  private final Journal journal;
  private final AtomicLong lastSocket = new AtomicLong();
  private final Set<String> blindSpots = new CopyOnWriteArraySet<>();
  private volatile @Nullable Membership membership;

  private volatile long offsetUs;
  private volatile boolean late;

  public Node() {
    this(new SystemClock(), RING_BYTES);
  }

  /** Takes a monotonic clock. */
  public Node(LongSupplier localUs, int ringBytes) {
    this.localUs = localUs;
    journal = new Journal(new LamportClock(0, this), ringBytes);
  }

  /** Its own monotonic clock. */
  public long localUs() {
    return localUs.getAsLong();
  }

  public static long monotonicUs() {
    return System.nanoTime() / 1_000;
  }

  /** The time on the checker's timeline. */
  @Override
  public long getAsLong() {
    return localUs() + offsetUs;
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

  /**
   * Null until a checker has taken it in. It stays while that checker is away, since another may
   * resume its work.
   */
  public @Nullable Membership membership() {
    return membership;
  }

  public void setMembership(Membership joined) {

    membership = joined;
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

  private static final class SystemClock implements LongSupplier {
    @Override
    public long getAsLong() {
      return monotonicUs();
    }
  }
}
