package dev.overhear.internal.checker.store;

/** How much of a recording is kept. The oldest of its files go first. */
public record Retention(long maxBytes, long maxAgeUs) {
  public static final Retention ALL = new Retention(Long.MAX_VALUE, Long.MAX_VALUE);

  /** A file is closed at this share of either limit. */
  static final int FILES = 8;
}
