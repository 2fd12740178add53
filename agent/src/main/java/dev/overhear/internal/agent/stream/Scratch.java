package dev.overhear.internal.agent.stream;

import dev.overhear.internal.agent.host.Memory;
import java.util.concurrent.atomic.AtomicLongArray;

/** Lends out native buffers for the length of one call, so an idle connection holds none. */
public final class Scratch {
  public static final int BYTES =
      Frames.PREAMBLE_BYTES + Frames.HEADER_BYTES + Frames.MAX_PAYLOAD_BYTES;

  static final int VECTOR_BYTES = 5 * Long.BYTES;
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

  /**
   * Writes two {@code struct iovec}, in {@link #VECTOR_BYTES} from an address on, and returns where
   * they start.
   */
  static long vector(long at, long first, int firstLength, long second, int secondLength) {
    long word = Memory.wordBytes();
    long array = (at + word) & -word;
    Memory.putWord(array, first);
    Memory.putWord(array + word, firstLength);
    Memory.putWord(array + 2 * word, second);
    Memory.putWord(array + 3 * word, secondLength);
    return array;
  }

  // By thread, so that a buffer stays in the cache of the core that uses it.
  private static int slot() {
    return (System.identityHashCode(Thread.currentThread()) & (SLOTS - 1)) * LONGS_PER_CACHE_LINE;
  }
}
