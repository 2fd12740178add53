package dev.overhear.internal.agent.fault;

import dev.overhear.internal.agent.host.Daemons;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.agent.node.Node;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The thread that delivers what faults have held back. It starts when there first is something. */
final class Courier implements Runnable {
  static final long DONE = Long.MAX_VALUE;

  /** What an entry of a queue costs, beyond its bytes. */
  static final int PARCEL_BYTES = 64;

  private static final long MAX_HELD_BYTES =
      Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 8);
  private static final long EXIT_PATIENCE_US = 5_000_000;
  private static final long EXIT_HURRY_US = 1_000_000;
  private static final long EXIT_POLL_MILLIS = 2;

  /** Work that waits for its time. */
  interface Errand {
    /**
     * Does what is due, or at an exit all that it can. Returns when to come again, or {@link
     * #DONE}.
     */
    long advance(long nowUs, boolean exiting);

    /** Whether it holds something that waiting would get delivered. */
    boolean delaysExit();

    /** Finishes at once, if it keeps the port of a UDP socket that the host has closed. */
    default void releasePort() {}
  }

  final AtomicLong heldBytes = new AtomicLong();
  private final Node node;
  private final Set<Errand> errands = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Thread thread;

  Courier(Node node) {
    this.node = node;
  }

  boolean isFull() {
    return heldBytes.get() > MAX_HELD_BYTES;
  }

  synchronized void watch(Errand errand) {
    errands.add(errand);
    if (thread == null) {
      thread = Daemons.create("overhear-faults", this);
      thread.start();
    }
    wake();
  }

  void wake() {
    LockSupport.unpark(thread);
  }

  void releasePorts() {
    for (Errand errand : errands) {
      errand.releasePort();
    }
  }

  /**
   * The network would deliver delayed messages after their sender's exit, so the exit waits for
   * them.
   */
  void drain(boolean atOnce) {
    long hurryFromUs = node.getAsLong() + (atOnce ? 0 : EXIT_PATIENCE_US);
    for (boolean waiting = true; waiting && node.getAsLong() < hurryFromUs + EXIT_HURRY_US; ) {
      waiting = false;
      for (Errand errand : errands) {
        if (errand.delaysExit()) {
          long nowUs = node.getAsLong();
          waiting |= errand.advance(nowUs, nowUs >= hurryFromUs) != DONE;
        }
      }
      Waits.await(new CountDownLatch(1), waiting ? EXIT_POLL_MILLIS : 0);
    }
  }

  @Override
  public void run() {
    while (true) {
      long nextUs = DONE;
      for (Errand errand : errands) {
        nextUs = Math.min(nextUs, advance(errand));
      }
      LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(nextUs - node.getAsLong()));
    }
  }

  // An errand asks to be watched under its own lock, so none is removed just after it got new work.

  private long advance(Errand errand) {
    synchronized (errand) {
      long nextUs = DONE;
      try {
        nextUs = errand.advance(node.getAsLong(), false);
      } catch (RuntimeException | LinkageError e) {
        Log.bug(e);
      }
      if (nextUs == DONE) {
        errands.remove(errand);
      }
      return nextUs;
    }
  }
}
