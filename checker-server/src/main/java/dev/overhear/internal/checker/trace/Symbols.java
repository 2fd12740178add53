package dev.overhear.internal.checker.trace;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Shares the strings of names, so that comparing equal ones is comparing two references. It is a
 * cache, of fixed size.
 */
public final class Symbols {
  private static final int SLOTS = 8_192;
  private static final int MAX_LENGTH = 100;

  // Threads may race here: strings are immutable, and a miss costs only speed.
  private static final @Nullable String[] CACHE = new String[SLOTS];

  private Symbols() {}

  public static String of(String name) {
    int slot = ((name.hashCode() * 0x9e3779b1) >>> 16) & (SLOTS - 1);
    String known = CACHE[slot];
    if (name.equals(known)) {
      return requireNonNull(known);
    }
    CACHE[slot] = name.length() > MAX_LENGTH ? known : name;
    return name;
  }
}
