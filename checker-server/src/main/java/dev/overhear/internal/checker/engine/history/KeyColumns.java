package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.value.Values;

/**
 * The keys of records. A key's whole numbers lie in the record's first longs, and its other parts
 * among its objects, so a look-up follows no reference and allocates nothing.
 */
final class KeyColumns {
  private final Columns columns;
  private final int firstObject;

  KeyColumns(Columns columns, int firstObject) {
    this.columns = columns;
    this.firstObject = firstObject;
  }

  /** The record's objects must be null. */
  void set(int record, Probe key) {
    for (int i = 0; i < key.size(); i++) {
      Object part = Values.key(key.part(i));
      if (part instanceof Long whole) {
        columns.setLong(record, i, whole);
      } else {
        columns.setObject(record, firstObject + i, part);
      }
    }
  }

  boolean has(int record, Probe key) {
    for (int i = 0; i < key.size(); i++) {
      Object wanted = key.part(i);
      Object other = columns.getObject(record, firstObject + i);
      boolean same =
          (other == null && wanted instanceof Long whole)
              ? columns.getLong(record, i) == whole
              : (other == wanted || Values.equal(part(record, i), wanted));
      if (!same) {
        return false;
      }
    }
    return true;
  }

  Object part(int record, int index) {
    Object other = columns.getObject(record, firstObject + index);
    return other != null ? other : (Object) columns.getLong(record, index);
  }
}
