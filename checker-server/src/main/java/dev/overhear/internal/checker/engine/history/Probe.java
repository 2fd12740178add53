package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.value.Values;

/** The key that is being added or looked up. Each clause has one, and fills it again and again. */
public final class Probe {
  /** Keys that differ only in these low bits of their first number form a run. */
  static final int RUN_BITS = 8;

  private static final int SMALL_CHARS = 100;

  private final Object[] parts;
  private int mixed;
  private int inRun;

  public Probe(int size) {
    parts = new Object[size];
  }

  public int size() {
    return parts.length;
  }

  /** Call {@link #seal} once all parts are set. */
  public void set(int index, Object value) {
    parts[index] = value;
  }

  /** Becomes the values at the given places. */
  public Probe of(Object[] values, int[] places) {
    for (int i = 0; i < parts.length; i++) {
      parts[i] = values[places[i]];
    }
    return seal();
  }

  /** Most protocols count their ids up, so the keys in use can share few cache lines. */
  public Probe seal() {
    int hash = 0;
    int low = -1;
    for (Object value : parts) {
      Object part = Values.key(value);
      if (low < 0 && part instanceof Long whole) {
        low = (int) (whole & ((1 << RUN_BITS) - 1));
        hash += Long.hashCode((whole >> RUN_BITS) * 0x9e3779b97f4a7c15L);
      } else {
        hash += Values.hash(part);
      }
      // A large multiplier, since small ids beside names like r1 and r2 would collide under 31.
      hash *= 0x9e3779b1;
    }
    mixed = hash ^ hash >>> 16;
    inRun = low;
    return this;
  }

  /** Whether it takes little memory, and has no part that equals another value, as 1.0 does 1. */
  public boolean isSmallAndExact() {
    for (Object part : parts) {
      if (!(part instanceof Long
          || part instanceof Boolean
          || (part instanceof String text && text.length() <= SMALL_CHARS))) {
        return false;
      }
    }
    return true;
  }

  Object part(int index) {
    return parts[index];
  }

  int hash() {
    return hash(1);
  }

  /** The hashes of a run lie the given step apart. */
  int hash(int step) {
    return mixed + inRun * step;
  }
}
