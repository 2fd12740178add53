package dev.overhear.internal.checker.engine.history;

import org.jspecify.annotations.Nullable;

/** Rows in the order of their events. */
public class Chain {
  private @Nullable Row oldest;
  private @Nullable Row newest;

  public final @Nullable Row newest() {
    return newest;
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
