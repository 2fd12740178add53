package dev.overhear.internal.checker.engine.history;

/** What one clause remembers of the events that matched it. */
public interface History {
  /** Forgets the rows that no trigger from this time on can see. */
  void advance(long timeUs);

  /** An estimate of the heap in use. */
  long bytes();

  void clear();
}
