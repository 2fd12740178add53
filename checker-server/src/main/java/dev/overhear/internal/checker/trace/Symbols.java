package dev.overhear.internal.checker.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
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
    int slot = slotOf(name.hashCode());
    String known = CACHE[slot];
    if (name.equals(known)) {
      return requireNonNull(known);
    }
    CACHE[slot] = name.length() > MAX_LENGTH ? known : name;
    return name;
  }

  /** Makes no string where it has one. */
  public static String ofAscii(byte[] bytes, int from, int length) {
    int hash = 0;
    for (int i = 0; i < length; i++) {
      hash = 31 * hash + bytes[from + i];
    }
    String known = CACHE[slotOf(hash)];
    boolean same = known != null && known.length() == length;
    for (int i = 0; same && i < length; i++) {
      same = requireNonNull(known).charAt(i) == bytes[from + i];
    }
    return same ? requireNonNull(known) : of(new String(bytes, from, length, ISO_8859_1));
  }

  private static int slotOf(int hash) {
    return ((hash * 0x9e3779b1) >>> 16) & (SLOTS - 1);
  }
}
