package dev.overhear.internal.checker.engine.history;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.value.Tally;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.property.internal.Expr;
import java.util.Objects;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of one clause. It keeps only those that an evaluation could still tell apart. */
public final class Relation {
  private static final int BUCKET_BYTES = 160;
  private static final int TALLIED_VALUE_BYTES = 96;

  /**
   * Which rows are kept.
   *
   * @param distinct whether a row replaces an earlier one with the same key and values
   * @param rowsPerKey how many of the newest rows of a key matter
   * @param horizonUs how long before a future trigger a row can matter, or {@link View#OPEN}
   */
  public record Retention(boolean distinct, int rowsPerKey, long horizonUs) {}

  private final Retention retention;
  private final BucketTable buckets = new BucketTable();
  private @Nullable Row oldest;
  private @Nullable Row newest;
  private long bytes;

  public Relation(Retention retention) {
    this.retention = retention;
  }

  /**
   * Returns the rows of the key that is at some places among the values, and has the watcher, if
   * any, follow it.
   */
  public @Nullable Bucket lookUp(Object[] values, int[] places, @Nullable Watcher watcher) {
    if (watcher == null) {
      return buckets.find(values, places);
    }
    Bucket bucket = bucketAt(values, places);
    watcher.follow(this, bucket);
    return bucket;
  }

  /** The bucket to add a row to. */
  public Bucket bucketAt(Object[] values, int[] places) {
    return buckets.findOrAdd(values, places);
  }

  /** Adds a row, and queues the watchers of its key. */
  public void add(
      Bucket bucket,
      Object[] values,
      @Nullable Object rank,
      Occurrence occurrence,
      Queue<Watcher> changed) {

    Row row = new Row(occurrence, values, bucket, rank);
    Row twin = retention.distinct() ? bucket.twinOf(row) : null;
    if (twin != null && twin.timeUs > occurrence.time()) {
      return;
    }
    if (twin != null) {
      remove(twin);
    } else if (bucket.size >= retention.rowsPerKey()) {
      remove(requireNonNull(bucket.oldest()));
    }
    append(row);
    for (Watcher.Watch watch = bucket.watches; watch != null; watch = watch.next) {
      watch.watcher.queueIn(changed);
    }
  }

  /** Adds a match to the running aggregate of its key. */
  public void tally(Bucket bucket, Expr.Quantifier kind, Object value, @Nullable Unknown doubt) {

    if (bucket.tally == null) {
      bucket.tally = new Tally(kind);
    }
    bytes += bucket.tally.add(value, value instanceof Occurrence, doubt) ? TALLIED_VALUE_BYTES : 0;
  }

  /** Forgets the rows that no trigger from this time on can see. */
  public void advance(long timeUs) {
    if (retention.horizonUs() == View.OPEN) {
      return;
    }
    long beforeUs = View.plus(timeUs, -retention.horizonUs());
    while (oldest != null && oldest.timeUs < beforeUs) {
      Bucket bucket = oldest.bucket;
      remove(oldest);
      dropIfUnused(bucket);
    }
  }

  /** All rows, newest first. */
  public Stream<Row> rows() {
    return Stream.iterate(newest, Objects::nonNull, row -> row.olderInRelation);
  }

  /** An estimate of the heap in use. */
  public long bytes() {
    return bytes + (long) BUCKET_BYTES * buckets.size();
  }

  public void clear() {
    buckets.clear();
    oldest = null;
    newest = null;
    bytes = 0;
  }

  void dropIfUnused(Bucket bucket) {
    if (bucket.size == 0 && bucket.watches == null) {
      buckets.remove(bucket);
    }
  }

  private void append(Row row) {
    row.bucket.add(row);
    row.olderInRelation = newest;
    if (newest == null) {
      oldest = row;
    } else {
      newest.newerInRelation = row;
    }
    newest = row;
    bytes += row.bytes;
  }

  private void remove(Row row) {
    row.bucket.remove(row);
    if (row.olderInRelation == null) {
      oldest = row.newerInRelation;
    } else {
      row.olderInRelation.newerInRelation = row.newerInRelation;
    }
    if (row.newerInRelation == null) {
      newest = row.olderInRelation;
    } else {
      row.newerInRelation.olderInRelation = row.olderInRelation;
    }
    // A dead row that has been promoted would otherwise keep every later one alive.
    row.newerInRelation = null;
    row.newerInChain = null;
    bytes -= row.bytes;
  }
}
