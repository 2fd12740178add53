package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.world.Occurrence;
import org.jspecify.annotations.Nullable;

/** A remembered event, with the values that its clause binds. */
public final class Row {
  private final Occurrence occurrence;
  private final Object[] values;
  final Bucket bucket;
  final @Nullable Object rank;
  final int bytes;

  @Nullable Row olderInChain;
  @Nullable Row newerInChain;
  @Nullable Row olderInRelation;
  @Nullable Row newerInRelation;

  Row(Occurrence occurrence, Object[] values, Bucket bucket, @Nullable Object rank) {
    this.occurrence = occurrence;
    this.values = values;
    this.bucket = bucket;
    this.rank = rank;
    bytes = 96 + occurrence.bytes();
  }

  public Occurrence occurrence() {
    return occurrence;
  }

  public Object value(int index) {
    return values[index];
  }

  public Key key() {
    return bucket.key;
  }

  /** The row before this one in its chain. */
  public @Nullable Row older() {
    return olderInChain;
  }

  Key valuesKey() {
    return new Key(values.clone());
  }
}
