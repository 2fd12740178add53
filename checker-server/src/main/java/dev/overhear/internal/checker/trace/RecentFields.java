package dev.overhear.internal.checker.trace;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives equal messages one copy of their fields, for one thread. A receive repeats its send, and a
 * broadcast itself, so a history then has far fewer objects for the garbage collector to move.
 */
public final class RecentFields {
  /** As many as are worth remembering. */
  public static final int MANY = 2_048;

  /** Stands for a value that is among the whole numbers, and has not been boxed. */
  private static final Object WHOLE = new Object();

  private final @Nullable Fields[] recent;
  private final int[] hashes;
  private @Nullable Object[] values = {};
  private long[] wholes = {};

  /** Takes about how many to remember. */
  public RecentFields(int count) {
    hashes = new int[Integer.highestOneBit(count | 1)];
    recent = new Fields[hashes.length];
  }

  /** Sets a value for the next {@link #of}. */
  public void set(int index, @Nullable Object value) {
    if (index >= values.length) {
      values = Arrays.copyOf(values, 2 * index + 1);
      wholes = Arrays.copyOf(wholes, values.length);
    }
    values[index] = value;
    wholes[index] = 0;
  }

  public void setWhole(int index, long value) {
    set(index, WHOLE);
    wholes[index] = value;
  }

  /** The names may be kept, and must never change. */
  public Fields of(String[] names) {
    int hash = names.length;
    for (int i = 0; i < names.length; i++) {
      hash = (hash + Long.hashCode(wholes[i])) * 0x9e3779b1;
    }
    int slot = (hash >>> 16) & (hashes.length - 1);
    Fields known = hashes[slot] == hash ? recent[slot] : null;
    if (known == null || !isSame(known, names)) {
      @Nullable Object[] boxed = new Object[names.length];
      for (int i = 0; i < boxed.length; i++) {
        boxed[i] = values[i] == WHOLE ? (Object) wholes[i] : values[i];
      }
      known = Fields.sharing(names, boxed);
      recent[slot] = known;
      hashes[slot] = hash;
    }
    return known;
  }

  @SuppressWarnings(
      "ReferenceEquality") // Names and short strings are shared, and a miss costs only memory.
  private boolean isSame(Fields known, String[] names) {
    boolean same = known.size() == names.length;
    for (int i = 0; same && i < names.length; i++) {
      Object value = known.valueAt(i);
      same =
          known.names()[i] == names[i]
              && (values[i] == WHOLE
                  ? value instanceof Long whole && whole == wholes[i]
                  : value == values[i]);
    }
    return same;
  }
}
