package dev.overhear.internal.checker.engine.history;

/** A cache of keys, each with a time. A key takes the place of another at any moment. */
public final class RecentKeys {
  private static final int CAPACITY = 4_096;
  private static final int ERA = 0;

  private final Columns columns;
  private final KeyColumns keys;
  private final int timeColumn;
  private int era = 1;

  public RecentKeys(int keyParts) {
    timeColumn = keyParts;
    columns = new Columns(ERA + 1, keyParts + 1, keyParts);
    columns.resize(CAPACITY);
    keys = new KeyColumns(columns, 0);
  }

  /** Whether it has the key, with this time or a later one. */
  public boolean isKnownFrom(Probe key, long timeUs) {
    int record = key.hash() & (CAPACITY - 1);
    return columns.getInt(record, ERA) == era
        && columns.getLong(record, timeColumn) >= timeUs
        && keys.has(record, key);
  }

  public void put(Probe key, long timeUs) {
    int record = key.hash() & (CAPACITY - 1);
    columns.clearObjects(record);
    keys.set(record, key);
    columns.setInt(record, ERA, era);
    columns.setLong(record, timeColumn, timeUs);
  }

  public void clear() {
    era++;
  }

  /** Its heap, but for the strings that the keys keep alive. */
  public long bytes() {
    return (long) CAPACITY * columns.recordBytes();
  }
}
