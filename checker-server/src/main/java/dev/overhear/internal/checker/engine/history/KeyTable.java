package dev.overhear.internal.checker.engine.history;

/** Finds a slab's records by their keys, with linear probing. */
final class KeyTable {
  private static final int FIRST_CAPACITY = 16;
  private static final long FREE = 0;

  /**
   * Consecutive indexes lie this far apart, so that a run of keys does not make searches longer.
   */
  private static final int STRIDE = (1 << Probe.RUN_BITS) + 1;

  /** Its product with the stride is 1, so the keys of a run lie side by side in memory. */
  private static final int UNSTRIDE = 0xff00ff01;

  private final Slab slab;
  private final int hashColumn;
  private final KeyColumns keys;

  /** Each has a hash in its high half, and a record in its low one. */
  private long[] entries = new long[FIRST_CAPACITY];

  private int size;

  KeyTable(Slab slab, int hashColumn, int firstKeyColumn) {
    this.slab = slab;
    this.hashColumn = hashColumn;
    keys = new KeyColumns(slab, firstKeyColumn);
  }

  /** Where the key is, or else would go. */
  int indexOf(Probe key) {
    int hash = key.hash(UNSTRIDE);
    int mask = entries.length - 1;
    for (int index = hash & mask; ; index = (index + 1) & mask) {
      long entry = entryAt(index);
      if (entry == FREE || (hashOf(entry) == hash && keys.has((int) entry, key))) {
        return index;
      }
    }
  }

  /** Returns {@link Slab#NONE} for a free place. */
  int recordAt(int index) {
    return (int) entryAt(index);
  }

  /** Gives a record the key for which {@link #indexOf} has just found a free place. */
  void add(int index, int record, Probe key) {
    int hash = key.hash(UNSTRIDE);
    keys.set(record, key);
    slab.setInt(record, hashColumn, hash);
    entries[placeOf(index)] = ((long) hash << Integer.SIZE) | record;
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
    return keys.part(record, index);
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

  private static int hashOf(long entry) {
    return (int) (entry >>> Integer.SIZE);
  }
}
