package dev.overhear.internal.checker.engine.history;

import static dev.overhear.internal.checker.engine.history.Rows.NONE;

import dev.overhear.internal.checker.engine.value.Tally;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.property.internal.Expr;
import org.jspecify.annotations.Nullable;

/**
 * The history of a clause of any kind. It keeps only the rows that an evaluation could still tell
 * apart.
 */
public final class Relation implements History {
  private static final int MAX_IDLE_BYTES = 256 * 1024;
  private static final int TALLIED_VALUE_BYTES = 96;

  /**
   * Which rows are kept.
   *
   * @param distinct whether a row replaces an earlier one with the same key and values
   * @param rowsPerKey how many of the newest rows of a key matter
   * @param horizonUs how long before a future trigger a row can matter, or {@link View#OPEN}
   */
  public record Retention(boolean distinct, int rowsPerKey, long horizonUs) {}

  public final Rows rows;
  public final Buckets buckets;

  private final Retention retention;
  private long talliedBytes;

  /** A row keeps the values that are in the given slots. */
  public Relation(Retention retention, int keyParts, int[] valueSlots) {
    this.retention = retention;
    rows = new Rows(valueSlots);
    buckets = new Buckets(rows, keyParts);
  }

  /** Adds a row, and returns whether it is of any use. */
  public boolean add(int bucket, Object[] slots, @Nullable Object rank, Occurrence occurrence) {
    if (buckets.size(bucket) > 0 && !makeRoom(bucket, slots, occurrence)) {
      return false;
    }
    buckets.addRow(bucket, rank, occurrence, slots);
    return true;
  }

  /** Adds a match to the running aggregate of its key. */
  public void tally(int bucket, Expr.Quantifier kind, Object value, @Nullable Unknown doubt) {
    Buckets.Extras extras = buckets.extras(bucket);
    if (extras.tally == null) {
      extras.tally = new Tally(kind);
    }
    talliedBytes +=
        extras.tally.add(value, value instanceof Occurrence, doubt) ? TALLIED_VALUE_BYTES : 0;
  }

  @Override
  public void advance(long timeUs) {
    if (retention.horizonUs() == View.OPEN) {
      return;
    }
    long beforeUs = View.plus(timeUs, -retention.horizonUs());
    for (int row = rows.oldest(); row != NONE && rows.timeUs(row) < beforeUs; row = rows.oldest()) {
      forget(row);
    }
    // The arrays that a burst has left behind are given back.
    if (buckets.count() == 0 && bytes() > MAX_IDLE_BYTES) {
      clear();
    }
  }

  @Override
  public long bytes() {
    return rows.bytes() + talliedBytes + buckets.bytes();
  }

  @Override
  public void clear() {
    rows.clear();
    buckets.clear();
    talliedBytes = 0;
  }

  private void forget(int row) {
    int bucket = rows.bucket(row);
    buckets.removeRow(row);
    buckets.dropIfEmpty(bucket);
  }

  /**
   * Removes the row that a new one takes the place of. Returns false if the new one is of no use.
   */
  private boolean makeRoom(int bucket, Object[] slots, Occurrence occurrence) {
    int twin = retention.distinct() ? buckets.twinOf(bucket, slots) : NONE;
    if (twin != NONE && rows.timeUs(twin) > occurrence.time()) {
      return false;
    } else if (twin != NONE || buckets.size(bucket) >= retention.rowsPerKey()) {
      buckets.removeRow(twin != NONE ? twin : buckets.oldest(bucket));
    }
    return true;
  }
}
