package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.util.concurrent.atomic.AtomicLongArray;

/** Lends out native buffers for the length of one call, so an idle connection holds none. */
public final class Scratch {
  public static final int BYTES =
      Frames.PREAMBLE_BYTES + Frames.HEADER_BYTES + Frames.MAX_PAYLOAD_BYTES;

  private static final int SLOTS = 64;
  private static final int LONGS_PER_CACHE_LINE = 8;
  private static final AtomicLongArray IDLE = new AtomicLongArray(SLOTS * LONGS_PER_CACHE_LINE);

  private Scratch() {}

  public static long take() {
    long address = IDLE.getAndSet(slot(), 0);
    return address != 0 ? address : Memory.allocate(BYTES);
  }

  public static void give(long address) {
    if (!IDLE.compareAndSet(slot(), 0, address)) {
      Memory.free(address);
    }
  }

  // By thread, so that a buffer stays in the cache of the core that uses it.
  private static int slot() {
    return (System.identityHashCode(Thread.currentThread()) & (SLOTS - 1)) * LONGS_PER_CACHE_LINE;
  }
}
