package dev.overhear.internal.checker.engine.history;

import java.util.Arrays;

/** Columns whose records are taken and freed in any order. */
final class Slab extends Columns {
  /** The number of a record that is never given out. */
  static final int NONE = 0;

  private static final int FIRST_CAPACITY = 16;

  private int[] nextFree = {};
  private int firstFree;
  private int lastFree;
  private int used;
  private int size;

  /** Takes how many columns of each type a record has. */
  Slab(int intWidth, int longWidth, int objectWidth) {
    super(intWidth, longWidth, objectWidth);
    clear();
  }

  int size() {
    return size;
  }

  /** The heap that it holds for records that are not in use. */
  long spareBytes() {
    return (nextFree.length - 1L - size) * (Integer.BYTES + recordBytes());
  }

  /** Returns a record whose objects are null, and whose numbers may be anything. */
  int take() {
    size++;
    int record = firstFree;
    if (record != NONE) {
      firstFree = nextFree[record];
      return record;
    }
    if (used == nextFree.length) {
      setCapacity(2 * used);
    }
    return used++;
  }

  /**
   * Records are reused in the order of freeing, so a sliding window walks through memory in order.
   */
  void free(int record) {
    size--;
    clearObjects(record);
    nextFree[record] = NONE;
    if (firstFree == NONE) {
      firstFree = record;
    } else {
      nextFree[lastFree] = record;
    }
    lastFree = record;
  }

  void clear() {
    setCapacity(0);
    setCapacity(FIRST_CAPACITY);
    firstFree = NONE;
    used = NONE + 1;
    size = 0;
  }

  private void setCapacity(int capacity) {
    resize(capacity);
    nextFree = Arrays.copyOf(nextFree, capacity);
  }
}
