package dev.overhear.internal.checker.engine.history;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Records of one shape, side by side in flat arrays, each known by a number. A history of objects
 * would spend most of its time on cache misses and in the garbage collector.
 */
class Columns {
  private final int intWidth;
  private final int longWidth;
  private final int objectWidth;
  private int[] ints = {};
  private long[] longs = {};
  private @Nullable Object[] objects = {};

  /** Takes how many columns of each type a record has. */
  Columns(int intWidth, int longWidth, int objectWidth) {
    this.intWidth = intWidth;
    this.longWidth = longWidth;
    this.objectWidth = objectWidth;
  }

  final int recordBytes() {
    return Integer.BYTES * (intWidth + 2 * longWidth + objectWidth);
  }

  final int getInt(int record, int column) {
    return ints[record * intWidth + column];
  }

  final void setInt(int record, int column, int value) {
    ints[record * intWidth + column] = value;
  }

  final long getLong(int record, int column) {
    return longs[record * longWidth + column];
  }

  final void setLong(int record, int column, long value) {
    longs[record * longWidth + column] = value;
  }

  final @Nullable Object getObject(int record, int column) {
    return objects[record * objectWidth + column];
  }

  final void setObject(int record, int column, @Nullable Object value) {
    objects[record * objectWidth + column] = value;
  }

  final void clearObjects(int record) {
    for (int column = 0; column < objectWidth; column++) {
      setObject(record, column, null);
    }
  }

  final void resize(int capacity) {
    ints = Arrays.copyOf(ints, Math.multiplyExact(capacity, intWidth));
    longs = Arrays.copyOf(longs, Math.multiplyExact(capacity, longWidth));
    objects = Arrays.copyOf(objects, Math.multiplyExact(capacity, objectWidth));
  }

  /** Keeps only the given records, which are numbered anew from 0. */
  final void keep(int[] records, int capacity) {
    Columns kept = new Columns(intWidth, longWidth, objectWidth);
    kept.resize(capacity);
    for (int to = 0; to < records.length; to++) {
      for (int column = 0; column < intWidth; column++) {
        kept.setInt(to, column, getInt(records[to], column));
      }
      for (int column = 0; column < longWidth; column++) {
        kept.setLong(to, column, getLong(records[to], column));
      }
      for (int column = 0; column < objectWidth; column++) {
        kept.setObject(to, column, getObject(records[to], column));
      }
    }
    ints = kept.ints;
    longs = kept.longs;
    objects = kept.objects;
  }
}
