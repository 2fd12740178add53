package dev.overhear.internal.checker.engine.history;

import static dev.overhear.internal.checker.engine.history.Rows.NONE;

import dev.overhear.internal.checker.engine.value.Tally;
import dev.overhear.internal.checker.engine.world.Occurrence;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one clause, each with its rows. A chain is rows in the order of their events. A
 * bucket is itself the chain of its unranked rows, and each of its ranks has a record of the same
 * kind.
 */
public final class Buckets {
  private static final int BUCKET_BYTES = 160;

  private static final int SIZE = 0;
  private static final int OLDEST = 1;
  private static final int NEWEST = 2;
  private static final int FINGER = 3;
  private static final int HASH = 4;
  private static final int INTS = 5;

  private static final int EXTRAS = 0;
  private static final int RANK = 0;
  private static final int KEY = 1;

  /** What few buckets need. */
  static final class Extras {
    @Nullable Tally tally;
    @Nullable Ranks ranks;

    /** Its rows by their values, once a bucket that keeps one row for each has had two. */
    @Nullable Map<Key, Integer> byValues;
  }

  private final Rows rows;
  private final Slab slab;
  private final KeyTable table;

  Buckets(Rows rows, int keyParts) {
    this.rows = rows;
    slab = new Slab(INTS, keyParts, KEY + keyParts);
    table = new KeyTable(slab, HASH, KEY);
  }

  public int size(int bucket) {
    return slab.getInt(bucket, SIZE);
  }

  public int newest(int chain) {
    return slab.getInt(chain, NEWEST);
  }

  /** The newest row up to an order. Asking for rising orders costs one pass in all. */
  public int newestUpTo(int chain, long order) {
    int newest = newest(chain);
    return newest == NONE || rows.order(newest) <= order ? newest : seek(chain, order);
  }

  public @Nullable Tally tally(int bucket) {
    Extras extras = extrasOf(bucket);
    return extras == null ? null : extras.tally;
  }

  /** Null where it has had no ranked row. */
  public @Nullable Ranks ranks(int bucket) {
    Extras extras = extrasOf(bucket);
    return extras == null ? null : extras.ranks;
  }

  public Object keyPart(int bucket, int index) {
    return table.part(bucket, index);
  }

  int count() {
    return slab.size();
  }

  long bytes() {
    return (long) BUCKET_BYTES * count() + slab.spareBytes();
  }

  int oldest(int chain) {
    return slab.getInt(chain, OLDEST);
  }

  /** Returns {@link Rows#NONE} for a key with no rows, which is as good as an empty bucket. */
  public int find(Probe key) {
    return table.recordAt(table.indexOf(key));
  }

  /** The bucket to add a row to. */
  public int findOrAdd(Probe key) {
    int index = table.indexOf(key);
    int bucket = table.recordAt(index);
    if (bucket == NONE) {
      bucket = newChain();
      table.add(index, bucket, key);
    }
    return bucket;
  }

  void dropIfEmpty(int bucket) {
    if (size(bucket) == 0) {
      table.remove(bucket);
      slab.free(bucket);
    }
  }

  void clear() {
    slab.clear();
    table.clear();
  }

  Extras extras(int bucket) {
    Extras extras = extrasOf(bucket);
    if (extras == null) {
      extras = new Extras();
      slab.setObject(bucket, EXTRAS, extras);
    }
    return extras;
  }

  /** The row with the values in the slots, in a bucket that has rows, and keeps one for each. */
  int twinOf(int bucket, Object[] slots) {
    Extras extras = extrasOf(bucket);
    Map<Key, Integer> byValues = extras == null ? null : extras.byValues;
    if (byValues == null) {
      Ranks ranks = ranks(bucket);
      int only = newest(ranks == null ? bucket : ranks.all(false).iterator().next());
      if (rows.hasValuesIn(only, slots)) {
        return only;
      }
      byValues = new HashMap<>();
      byValues.put(rows.valuesOf(only), only);
      extras(bucket).byValues = byValues;
    }
    return byValues.getOrDefault(rows.valuesIn(slots), NONE);
  }

  void addRow(int bucket, @Nullable Object rank, Occurrence occurrence, Object[] slots) {
    int chain = rank == null ? bucket : chainOf(bucket, rank);
    int newest = newest(chain);
    int row = rows.add(occurrence, slots, bucket, chain, newest);
    slab.setInt(chain, NEWEST, row);
    if (newest == NONE) {
      slab.setInt(chain, OLDEST, row);
    }
    slab.setInt(bucket, SIZE, size(bucket) + 1);
    Extras extras = extrasOf(bucket);
    if (extras != null && extras.byValues != null) {
      extras.byValues.put(rows.valuesOf(row), row);
    }
  }

  void removeRow(int row) {
    int bucket = rows.bucket(row);
    int chain = rows.chain(row);
    slab.setInt(bucket, SIZE, size(bucket) - 1);
    slab.setInt(chain, FINGER, NONE);
    if (oldest(chain) == row) {
      slab.setInt(chain, OLDEST, rows.newer(row));
    }
    if (newest(chain) == row) {
      slab.setInt(chain, NEWEST, rows.older(row));
    }
    Extras extras = extrasOf(bucket);
    if (extras != null) {
      forget(extras, row, chain);
    }
    rows.remove(row);
  }

  private void forget(Extras extras, int row, int chain) {
    if (extras.byValues != null) {
      extras.byValues.remove(rows.valuesOf(row));
    }
    if (extras.ranks != null && newest(chain) == NONE) {
      extras.ranks.chains.remove(slab.getObject(chain, RANK));
      slab.free(chain);
    }
  }

  private int seek(int chain, long order) {
    int finger = slab.getInt(chain, FINGER);
    int row = finger != NONE && rows.order(finger) <= order ? finger : oldest(chain);
    while (rows.newer(row) != NONE && rows.order(rows.newer(row)) <= order) {
      row = rows.newer(row);
    }
    slab.setInt(chain, FINGER, row);
    return rows.order(row) <= order ? row : NONE;
  }

  private int chainOf(int bucket, Object rank) {
    Extras extras = extras(bucket);
    if (extras.ranks == null) {
      extras.ranks = new Ranks();
    }
    return extras.ranks.chains.computeIfAbsent(
        rank,
        added -> {
          int chain = newChain();
          slab.setObject(chain, RANK, added);
          return chain;
        });
  }

  private int newChain() {
    int chain = slab.take();
    slab.setInt(chain, SIZE, 0);
    slab.setInt(chain, OLDEST, NONE);
    slab.setInt(chain, NEWEST, NONE);
    slab.setInt(chain, FINGER, NONE);
    return chain;
  }

  private @Nullable Extras extrasOf(int bucket) {
    return (Extras) slab.getObject(bucket, EXTRAS);
  }
}
