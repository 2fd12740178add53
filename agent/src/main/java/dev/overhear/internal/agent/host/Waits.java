package dev.overhear.internal.agent.host;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Waiting on a thread of the host, whose interrupts are not ours to consume or to act on. */
public final class Waits {
  private Waits() {}

  /** Returns whether the latch opened in time. */
  public static boolean await(CountDownLatch latch, long millis) {
    long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return latch.await(deadlineNs - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
