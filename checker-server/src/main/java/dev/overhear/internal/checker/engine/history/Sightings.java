package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.View;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * The history of a clause that binds no variable, and so asks only whether a key has been seen.
 *
 * <p>Rows are numbered as they come, and lie in a ring. Each slot of a table starts a chain through
 * the newest rows of its keys, in falling order. So expiry unlinks nothing: a chain just ends at
 * the first number that is too low.
 */
public final class Sightings implements History {
  /** Stands for no row. */
  public static final long NONE = -1;

  private static final int MIN_CAPACITY = 64;
  private static final int MAX_IDLE_CAPACITY = 4_096;
  private static final int IDLE_SHARE = 16;
  private static final int NEARLY_FULL = 16;

  /** Below its row, a slot has a filter of its chain's hashes, so most misses touch no old row. */
  private static final int FILTER_BITS = 16;

  private static final int HASH = 0;
  private static final int TO_NEXT_KEY = 1;
  private static final int TO_SAME_KEY = 2;
  private static final int BYTES = 3;

  /** In place of the distance to the next key, for a row whose own key has a newer one. */
  private static final int UNCHAINED = -1;

  /** A distance that leads past the oldest row, since no ring is that long. */
  private static final int END = Integer.MAX_VALUE;

  private final boolean distinct;
  private final long horizonUs;
  private final int orderColumn;
  private final int timeColumn;
  private final Columns rows;
  private final KeyColumns keys;
  private final Witnesses witnesses = new Witnesses();
  private long[] slots = {};
  private int mask;
  private long oldest;
  private long next;
  private long bytes;

  /** It heeds no limit on the rows of a key. */
  public Sightings(Relation.Retention retention, int keyParts) {
    distinct = retention.distinct();
    horizonUs = retention.horizonUs();
    orderColumn = keyParts;
    timeColumn = keyParts + 1;
    rows = new Columns(BYTES + 1, keyParts + 2, keyParts);
    keys = new KeyColumns(rows, 0);
    clear();
  }

  /** Adds a row, and returns whether it is of any use. */
  public boolean add(Probe key, Occurrence occurrence) {
    if (next - oldest > mask) {
      rebuild();
    }
    long twin = newest(key);
    if (twin != NONE) {
      if (distinct && timeUs(twin) > occurrence.time()) {
        return false;
      }
      unchain(twin);
    }
    long row = next++;
    int at = at(row);
    int weight = witnesses.set(at, occurrence.event());
    bytes += weight;
    keys.set(at, key);
    rows.setInt(at, HASH, key.hash());
    rows.setInt(at, TO_SAME_KEY, distinct ? END : distance(row, twin));
    rows.setInt(at, BYTES, weight);
    rows.setLong(at, orderColumn, occurrence.order());
    rows.setLong(at, timeColumn, occurrence.time());
    chain(row);
    return true;
  }

  /** The newest row of a key. Its number holds until the history changes. */
  public long newest(Probe key) {
    int hash = key.hash();
    long slot = slots[hash & mask];
    if ((~slot & filterOf(hash)) == 0) {
      for (long row = slot >> FILTER_BITS;
          row >= oldest;
          row -= rows.getInt(at(row), TO_NEXT_KEY)) {
        if (rows.getInt(at(row), HASH) == hash && keys.has(at(row), key)) {
          return row;
        }
      }
    }
    return NONE;
  }

  /** The row before this one under its key. */
  public long older(long row) {
    long older = row - rows.getInt(at(row), TO_SAME_KEY);
    return older >= oldest ? older : NONE;
  }

  /** All rows, newest first. */
  public LongStream all() {
    return LongStream.iterate(next - 1, row -> row >= oldest, row -> row - 1).filter(this::isKept);
  }

  public boolean isSeenIn(long row, View view) {
    return view.sees(rows.getLong(at(row), orderColumn), timeUs(row));
  }

  public long timeUs(long row) {
    return rows.getLong(at(row), timeColumn);
  }

  public Object keyPart(long row, int index) {
    return keys.part(at(row), index);
  }

  public Occurrence occurrence(long row) {
    return Occurrence.recalled(
        witnesses.get(at(row), timeUs(row)), rows.getLong(at(row), orderColumn));
  }

  @Override
  public void advance(long timeUs) {
    if (horizonUs == View.OPEN) {
      return;
    }
    long beforeUs = View.plus(timeUs, -horizonUs);
    while (oldest < next && timeUs(oldest) < beforeUs) {
      release(oldest++);
    }
    // The arrays that a burst has left behind are given back.
    if (mask >= MAX_IDLE_CAPACITY && next - oldest < mask / IDLE_SHARE) {
      rebuild();
    }
  }

  /** A ring that is nearly full counts at the size that it is about to get. */
  @Override
  public long bytes() {
    long capacity = next - oldest > mask - mask / NEARLY_FULL ? 2 * (mask + 1L) : mask + 1;
    return bytes + capacity * (Long.BYTES + rows.recordBytes() + witnesses.columns.recordBytes());
  }

  @Override
  public void clear() {
    oldest = next;
    bytes = 0;
    rebuild();
  }

  private void chain(long row) {
    int hash = rows.getInt(at(row), HASH);
    long slot = slots[hash & mask];
    long first = slot >> FILTER_BITS;
    long filter = first >= oldest ? slot & ((1 << FILTER_BITS) - 1) : 0;
    rows.setInt(at(row), TO_NEXT_KEY, distance(row, first));
    slots[hash & mask] = row << FILTER_BITS | filter | filterOf(hash);
  }

  /** A newer row of its key is about to take its place. */
  private void unchain(long row) {
    int index = rows.getInt(at(row), HASH) & mask;
    long following = row - rows.getInt(at(row), TO_NEXT_KEY);
    long before = slots[index] >> FILTER_BITS;
    if (before == row) {
      slots[index] += (following - row) << FILTER_BITS;
    } else {
      while (before - rows.getInt(at(before), TO_NEXT_KEY) != row) {
        before -= rows.getInt(at(before), TO_NEXT_KEY);
      }
      rows.setInt(at(before), TO_NEXT_KEY, distance(before, following));
    }
    rows.setInt(at(row), TO_NEXT_KEY, UNCHAINED);
    if (distinct) {
      release(row);
    }
  }

  private void release(long row) {
    int at = at(row);
    bytes -= rows.getInt(at, BYTES);
    rows.setInt(at, BYTES, 0);
    rows.clearObjects(at);
    witnesses.columns.clearObjects(at);
  }

  /** Leaves out the rows that were replaced, and gives the rest room to grow by a third or more. */
  private void rebuild() {
    int[] kept = new int[(int) (next - oldest)];
    int count = 0;
    for (long row = oldest; row < next; row++) {
      if (isKept(row)) {
        kept[count++] = at(row);
      }
    }
    kept = Arrays.copyOf(kept, count);
    int capacity = Math.max(MIN_CAPACITY, 2 * Integer.highestOneBit(count + count / 3));
    rows.keep(kept, capacity);
    witnesses.columns.keep(kept, capacity);
    slots = new long[capacity];
    mask = capacity - 1;
    // The rows start at the ring's start, and above the 0 of an empty slot.
    oldest = capacity;
    next = oldest + count;
    for (long row = oldest; row < next; row++) {
      if (rows.getInt(at(row), TO_NEXT_KEY) != UNCHAINED) {
        chain(row);
      }
    }
  }

  private boolean isKept(long row) {
    return !distinct || rows.getInt(at(row), TO_NEXT_KEY) != UNCHAINED;
  }

  private int distance(long row, long older) {
    return older >= oldest ? (int) (row - older) : END;
  }

  private int at(long row) {
    return (int) row & mask;
  }

  private static int filterOf(int hash) {
    return 1 << (hash >>> 28) | 1 << (hash >>> 24 & (FILTER_BITS - 1));
  }
}
