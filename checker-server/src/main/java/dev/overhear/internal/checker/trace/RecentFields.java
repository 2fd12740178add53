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

  private final @Nullable Fields[] recent;
  private final int[] hashes;

  /** Takes about how many to remember. */
  public RecentFields(int count) {
    hashes = new int[Integer.highestOneBit(count | 1)];
    recent = new Fields[hashes.length];
  }

  /**
   * The names may be kept, and must never change. The values are the first of an array that the
   * caller reuses.
   */
  public Fields of(String[] names, @Nullable Object[] values) {
    int hash = names.length;
    for (int i = 0; i < names.length; i++) {
      hash = (hash + (values[i] instanceof Long whole ? whole.hashCode() : 0)) * 0x9e3779b1;
    }
    int slot = (hash >>> 16) & (hashes.length - 1);
    Fields known = hashes[slot] == hash ? recent[slot] : null;
    if (known == null || !isSame(known, names, values)) {
      known = Fields.sharing(names, Arrays.copyOf(values, names.length));
      recent[slot] = known;
      hashes[slot] = hash;
    }
    return known;
  }

  @SuppressWarnings(
      "ReferenceEquality") // Names and short strings are shared, and a miss costs only memory.
  private static boolean isSame(Fields known, String[] names, @Nullable Object[] values) {
    boolean same = known.size() == names.length;
    for (int i = 0; same && i < names.length; i++) {
      Object value = known.valueAt(i);
      same =
          known.names()[i] == names[i]
              && (value == values[i] || (value instanceof Long whole && whole.equals(values[i])));
    }
    return same;
  }
}
