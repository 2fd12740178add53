package dev.overhear.internal.checker.engine.history;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.View;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The remembered events of one clause, with the values that it binds. A row is known by a number.
 */
public final class Rows {
  /** Stands for no row, and for no bucket. */
  public static final int NONE = Slab.NONE;

  private static final int ROW_BYTES = 96;

  private static final int BUCKET = 0;
  private static final int CHAIN = 1;
  private static final int BYTES = 2;
  private static final int OLDER_IN_CHAIN = 3;
  private static final int NEWER_IN_CHAIN = 4;
  private static final int OLDER_OF_ALL = 5;
  private static final int NEWER_OF_ALL = 6;
  private static final int INTS = 7;

  private static final int ORDER = 0;
  private static final int TIME = 1;
  private static final int LONGS = 2;

  private static final int OCCURRENCE = 0;
  private static final int VALUES = 1;

  /** All rows form a ring with the record NONE, which lies between the newest and the oldest. */
  private final Slab slab;

  private final int[] valueSlots;
  private long bytes;

  /** A row keeps the values that are in the given slots. */
  Rows(int[] valueSlots) {
    this.valueSlots = valueSlots;
    slab = new Slab(INTS, LONGS, VALUES + valueSlots.length);
  }

  public Occurrence occurrence(int row) {
    return (Occurrence) requireNonNull(slab.getObject(row, OCCURRENCE));
  }

  public long order(int row) {
    return slab.getLong(row, ORDER);
  }

  public boolean isSeenIn(int row, View view) {
    return view.sees(order(row), timeUs(row));
  }

  /** Puts its values back into their slots. */
  public void restore(int row, Object[] slots) {
    for (int i = 0; i < valueSlots.length; i++) {
      slots[valueSlots[i]] = value(row, i);
    }
  }

  /** The row before this one in its chain. */
  public int older(int row) {
    return slab.getInt(row, OLDER_IN_CHAIN);
  }

  /** All rows, newest first. */
  public IntStream all() {
    return IntStream.iterate(
        slab.getInt(NONE, OLDER_OF_ALL), row -> row != NONE, row -> slab.getInt(row, OLDER_OF_ALL));
  }

  public int bucket(int row) {
    return slab.getInt(row, BUCKET);
  }

  int chain(int row) {
    return slab.getInt(row, CHAIN);
  }

  int newer(int row) {
    return slab.getInt(row, NEWER_IN_CHAIN);
  }

  int oldest() {
    return slab.getInt(NONE, NEWER_OF_ALL);
  }

  long timeUs(int row) {
    return slab.getLong(row, TIME);
  }

  long bytes() {
    return bytes + slab.spareBytes();
  }

  /** Adds a row after the newest of its chain. */
  int add(Occurrence occurrence, Object[] slots, int bucket, int chain, int newestInChain) {
    int row = slab.take();
    int weight = ROW_BYTES + occurrence.bytes();
    bytes += weight;
    slab.setInt(row, BUCKET, bucket);
    slab.setInt(row, CHAIN, chain);
    slab.setInt(row, BYTES, weight);
    slab.setLong(row, ORDER, occurrence.order());
    slab.setLong(row, TIME, occurrence.time());
    slab.setObject(row, OCCURRENCE, occurrence);
    for (int i = 0; i < valueSlots.length; i++) {
      slab.setObject(row, VALUES + i, slots[valueSlots[i]]);
    }
    linkInChain(newestInChain, row);
    slab.setInt(row, NEWER_IN_CHAIN, NONE);
    linkAmongAll(slab.getInt(NONE, OLDER_OF_ALL), row);
    linkAmongAll(row, NONE);
    return row;
  }

  void remove(int row) {
    bytes -= slab.getInt(row, BYTES);
    linkInChain(older(row), newer(row));
    linkAmongAll(slab.getInt(row, OLDER_OF_ALL), slab.getInt(row, NEWER_OF_ALL));
    slab.free(row);
  }

  void clear() {
    slab.clear();
    bytes = 0;
  }

  boolean hasValuesIn(int row, Object[] slots) {
    for (int i = 0; i < valueSlots.length; i++) {
      if (!Values.equal(value(row, i), slots[valueSlots[i]])) {
        return false;
      }
    }
    return true;
  }

  Key valuesOf(int row) {
    Object[] values = new Object[valueSlots.length];
    Arrays.setAll(values, i -> value(row, i));
    return new Key(values);
  }

  Key valuesIn(Object[] slots) {
    Object[] values = new Object[valueSlots.length];
    Arrays.setAll(values, i -> slots[valueSlots[i]]);
    return new Key(values);
  }

  private Object value(int row, int index) {
    return requireNonNull(slab.getObject(row, VALUES + index));
  }

  private void linkInChain(int older, int newer) {
    slab.setInt(older, NEWER_IN_CHAIN, newer);
    slab.setInt(newer, OLDER_IN_CHAIN, older);
  }

  private void linkAmongAll(int older, int newer) {
    slab.setInt(older, NEWER_OF_ALL, newer);
    slab.setInt(newer, OLDER_OF_ALL, older);
  }
}
