package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.value.Values;

/**
 * Finds a slab's records by their keys, with linear probing. A key's whole numbers lie in the
 * record's longs, and its other parts among its objects, so a look-up follows no reference and
 * allocates nothing.
 */
final class KeyTable {
  private static final int FIRST_CAPACITY = 16;
  private static final long FREE = 0;

  /** Keys that differ only in these low bits of their first number lie side by side in memory. */
  private static final int RUN_BITS = 5;

  /** Consecutive indexes lie this far apart, so that such a run does not make searches longer. */
  private static final int STRIDE = (1 << RUN_BITS) + 1;

  /** Its product with the stride is 1. */
  private static final int UNSTRIDE = 0x3e0f83e1;

  private final Slab slab;
  private final int hashColumn;
  private final int firstKeyColumn;

  /** Each has a hash in its high half, and a record in its low one. */
  private long[] entries = new long[FIRST_CAPACITY];

  private int size;
  private int lastHash;

  KeyTable(Slab slab, int hashColumn, int firstKeyColumn) {
    this.slab = slab;
    this.hashColumn = hashColumn;
    this.firstKeyColumn = firstKeyColumn;
  }

  /** Where the key is, or else would go. It is the values at the given places, in their order. */
  int indexOf(Object[] values, int[] places) {
    int hash = hashOf(values, places);
    lastHash = hash;
    int mask = entries.length - 1;
    for (int index = hash & mask; ; index = (index + 1) & mask) {
      long entry = entryAt(index);
      if (entry == FREE || (hashOf(entry) == hash && hasKey((int) entry, values, places))) {
        return index;
      }
    }
  }

  /** Returns {@link Slab#NONE} for a free place. */
  int recordAt(int index) {
    return (int) entryAt(index);
  }

  /** Gives a record the key for which {@link #indexOf} has just found a free place. */
  void add(int index, int record, Object[] values, int[] places) {
    for (int i = 0; i < places.length; i++) {
      Object part = Values.key(values[places[i]]);
      if (part instanceof Long whole) {
        slab.setLong(record, i, whole);
      } else {
        slab.setObject(record, firstKeyColumn + i, part);
      }
    }
    slab.setInt(record, hashColumn, lastHash);
    entries[placeOf(index)] = ((long) lastHash << Integer.SIZE) | record;
    if (++size > entries.length / 2) {
      grow();
    }
  }

  void remove(int record) {
    int mask = entries.length - 1;
    int free = slab.getInt(record, hashColumn) & mask;
    while (recordAt(free) != record) {
      free = (free + 1) & mask;
    }
    // Those that were pushed past its place move back, so that no search stops short of them.
    for (int next = (free + 1) & mask; entryAt(next) != FREE; next = (next + 1) & mask) {
      if (((next - hashOf(entryAt(next))) & mask) >= ((next - free) & mask)) {
        entries[placeOf(free)] = entryAt(next);
        free = next;
      }
    }
    entries[placeOf(free)] = FREE;
    size--;
  }

  void clear() {
    entries = new long[FIRST_CAPACITY];
    size = 0;
  }

  Object part(int record, int index) {
    Object other = slab.getObject(record, firstKeyColumn + index);
    return other != null ? other : (Object) slab.getLong(record, index);
  }

  private boolean hasKey(int record, Object[] values, int[] places) {
    for (int i = 0; i < places.length; i++) {
      Object wanted = values[places[i]];
      Object other = slab.getObject(record, firstKeyColumn + i);
      boolean same =
          (other == null && wanted instanceof Long whole)
              ? slab.getLong(record, i) == whole
              : (other == wanted || Values.equal(part(record, i), wanted));
      if (!same) {
        return false;
      }
    }
    return true;
  }

  private void grow() {
    long[] old = entries;
    entries = new long[2 * old.length];
    int mask = entries.length - 1;
    for (long entry : old) {
      if (entry != FREE) {
        int index = hashOf(entry) & mask;
        while (entryAt(index) != FREE) {
          index = (index + 1) & mask;
        }
        entries[placeOf(index)] = entry;
      }
    }
  }

  private long entryAt(int index) {
    return entries[placeOf(index)];
  }

  private int placeOf(int index) {
    return index * STRIDE & (entries.length - 1);
  }

  /**
   * Most protocols count their ids up, so the keys in use share few cache lines, however many are
   * kept.
   */
  private static int hashOf(Object[] values, int[] places) {
    int hash = 0;
    int inRun = -1;
    for (int place : places) {
      Object part = Values.key(values[place]);
      if (inRun < 0 && part instanceof Long whole) {
        inRun = (int) (whole & ((1 << RUN_BITS) - 1));
        hash += Long.hashCode((whole >> RUN_BITS) * 0x9e3779b97f4a7c15L);
      } else {
        hash += Values.hash(part);
      }
      // A large multiplier, since small ids beside names like r1 and r2 would collide under 31.
      hash *= 0x9e3779b1;
    }
    return (hash ^ hash >>> 16) + inRun * UNSTRIDE;
  }

  private static int hashOf(long entry) {
    return (int) (entry >>> Integer.SIZE);
  }
}
