package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.text.Words;
import java.util.concurrent.atomic.AtomicLong;

/** How far a stored trace has been read and played. One thread counts, and any may look. */
public final class Reading {
  private final AtomicLong read = new AtomicLong();
  private final AtomicLong played = new AtomicLong();

  void read(long entries) {
    read.lazySet(read.get() + entries);
  }

  void played(long entries) {
    played.lazySet(played.get() + entries);
  }

  @Override
  public String toString() {
    String all = Words.count(read.get(), "event");
    return played.get() == 0
        ? "read " + all
        : "checked " + Math.min(100, 100 * played.get() / Math.max(1, read.get())) + "% of " + all;
  }
}
