package dev.overhear.testkit;

/** The answer for a property. */
public enum Verdict {
  /** It was checked, and nothing speaks against it. */
  HOLDS,
  /** The events prove it false. */
  VIOLATED,
  /** The answer hangs on something unknown. */
  INCONCLUSIVE,
  /** Nothing ever triggered it. */
  UNEXERCISED
}
