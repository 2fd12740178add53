package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.View;
import org.jspecify.annotations.Nullable;

/** A remembered event, with the values that its clause binds. */
public final class Row {
  private final Occurrence occurrence;
  private final Object[] values;
  final Bucket bucket;
  final @Nullable Object rank;
  final int bytes;

  // Copies of the event's, which spare a search two cache misses for each row.
  final long order;
  final long timeUs;

  @Nullable Row olderInChain;
  @Nullable Row newerInChain;
  @Nullable Row olderInRelation;
  @Nullable Row newerInRelation;

  Row(Occurrence occurrence, Object[] values, Bucket bucket, @Nullable Object rank) {
    this.occurrence = occurrence;
    this.values = values;
    this.bucket = bucket;
    this.rank = rank;
    order = occurrence.order();
    timeUs = occurrence.time();
    bytes = 96 + occurrence.bytes();
  }

  public Occurrence occurrence() {
    return occurrence;
  }

  public long order() {
    return order;
  }

  public boolean isSeenIn(View view) {
    return view.sees(order, timeUs);
  }

  public Object value(int index) {
    return values[index];
  }

  public Object keyPart(int index) {
    return bucket.key[index];
  }

  /** The row before this one in its chain. */
  public @Nullable Row older() {
    return olderInChain;
  }

  boolean hasValuesOf(Row other) {
    for (int i = 0; i < values.length; i++) {
      if (!Values.equal(values[i], other.values[i])) {
        return false;
      }
    }
    return true;
  }

  Key valuesKey() {
    return new Key(values.clone());
  }
}
