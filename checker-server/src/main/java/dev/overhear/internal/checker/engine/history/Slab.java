package dev.overhear.internal.checker.engine.history;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Records of one shape, side by side in flat arrays, each known by a number. A history of objects
 * would spend most of its time on cache misses and in the garbage collector.
 */
final class Slab {
  /** The number of a record that is never given out. */
  static final int NONE = 0;

  private static final int FIRST_CAPACITY = 16;

  private final int intWidth;
  private final int longWidth;
  private final int objectWidth;
  private int[] ints = {};
  private long[] longs = {};
  private @Nullable Object[] objects = {};
  private int[] nextFree = {};
  private int firstFree;
  private int lastFree;
  private int used;
  private int size;

  /** Takes how many columns of each type a record has. */
  Slab(int intWidth, int longWidth, int objectWidth) {
    this.intWidth = intWidth;
    this.longWidth = longWidth;
    this.objectWidth = objectWidth;
    clear();
  }

  int size() {
    return size;
  }

  /** The heap that it holds for records that are not in use. */
  long spareBytes() {
    return (nextFree.length - 1L - size)
        * Integer.BYTES
        * (1 + intWidth + 2L * longWidth + objectWidth);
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
      resize(2 * used);
    }
    return used++;
  }

  /**
   * Records are reused in the order of freeing, so a sliding window walks through memory in order.
   */
  void free(int record) {
    size--;
    for (int column = 0; column < objectWidth; column++) {
      setObject(record, column, null);
    }
    nextFree[record] = NONE;
    if (firstFree == NONE) {
      firstFree = record;
    } else {
      nextFree[lastFree] = record;
    }
    lastFree = record;
  }

  void clear() {
    resize(0);
    resize(FIRST_CAPACITY);
    firstFree = NONE;
    used = NONE + 1;
    size = 0;
  }

  int getInt(int record, int column) {
    return ints[record * intWidth + column];
  }

  void setInt(int record, int column, int value) {
    ints[record * intWidth + column] = value;
  }

  long getLong(int record, int column) {
    return longs[record * longWidth + column];
  }

  void setLong(int record, int column, long value) {
    longs[record * longWidth + column] = value;
  }

  @Nullable Object getObject(int record, int column) {
    return objects[record * objectWidth + column];
  }

  void setObject(int record, int column, @Nullable Object value) {
    objects[record * objectWidth + column] = value;
  }

  private void resize(int capacity) {
    ints = Arrays.copyOf(ints, Math.multiplyExact(capacity, intWidth));
    longs = Arrays.copyOf(longs, Math.multiplyExact(capacity, longWidth));
    objects = Arrays.copyOf(objects, Math.multiplyExact(capacity, objectWidth));
    nextFree = Arrays.copyOf(nextFree, capacity);
  }
}
