package dev.overhear.internal.checker.verdict;

import java.util.Locale;

/** The answer for a property, from best to worst. */
public enum Verdict {
  HOLDS,
  INCONCLUSIVE,
  UNEXERCISED,
  VIOLATED;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
