package dev.overhear.internal.checker.decode;

/**
 * Numbers as fields hold them. One that does not fit stays text, as rounding would equate it with
 * others.
 */
final class Values {
  private Values() {}

  static Object unsigned(long bits) {
    return bits >= 0 ? (Object) bits : Long.toUnsignedString(bits);
  }

  static Object decimal(double value) {
    return Double.isFinite(value) ? (Object) value : String.valueOf(value);
  }
}
