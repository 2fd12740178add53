package dev.overhear.internal.checker.engine.history;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Rows in the order of their events. */
public class Chain {
  private @Nullable Row oldest;
  private @Nullable Row newest;
  private @Nullable Row finger;

  public final @Nullable Row newest() {
    return newest;
  }

  /** The newest row up to an order. Asking for rising orders costs one pass in all. */
  public final @Nullable Row newestUpTo(long order) {
    if (newest == null || newest.order <= order) {
      return newest;
    }
    Row row = finger != null && finger.order <= order ? finger : requireNonNull(oldest);
    while (row.newerInChain != null && row.newerInChain.order <= order) {
      row = row.newerInChain;
    }
    finger = row;
    return row.order <= order ? row : null;
  }

  final @Nullable Row oldest() {
    return oldest;
  }

  final void append(Row row) {
    row.olderInChain = newest;
    if (newest == null) {
      oldest = row;
    } else {
      newest.newerInChain = row;
    }
    newest = row;
  }

  final void unlink(Row row) {
    finger = null;
    if (row.olderInChain == null) {
      oldest = row.newerInChain;
    } else {
      row.olderInChain.newerInChain = row.newerInChain;
    }
    if (row.newerInChain == null) {
      newest = row.olderInChain;
    } else {
      row.newerInChain.olderInChain = row.olderInChain;
    }
  }
}
