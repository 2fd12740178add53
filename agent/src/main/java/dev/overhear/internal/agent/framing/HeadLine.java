package dev.overhear.internal.agent.framing;

/** One line of an HTTP head, in lower case: its first bytes, and its last eight. */
final class HeadLine {
  private static final int KEPT = 48;

  private final byte[] start = new byte[KEPT];
  private int length;
  private long tail;

  /** Returns whether the byte ends the line. */
  boolean add(byte next) {
    if (next != '\r' && next != '\n') {
      byte lower = next >= 'A' && next <= 'Z' ? (byte) (next - 'A' + 'a') : next;
      if (length < KEPT) {
        start[length++] = lower;
      }
      tail = next == ' ' || next == '\t' ? tail : tail << Byte.SIZE | (lower & 0xff);
    }
    return next == '\n';
  }

  void clear() {
    length = 0;
    tail = 0;
  }

  boolean isEmpty() {
    return length == 0;
  }

  boolean startsWith(String prefix) {
    for (int i = 0; i < prefix.length(); i++) {
      if (i >= length || start[i] != prefix.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Takes at most eight characters, and ignores spaces. */
  boolean endsWith(String suffix) {
    for (int i = 0; i < suffix.length(); i++) {
      if ((byte) (tail >>> (Byte.SIZE * i)) != suffix.charAt(suffix.length() - 1 - i)) {
        return false;
      }
    }
    return true;
  }

  /** Whether it opens as a method does: a short word, and a space. */
  boolean startsWithWord() {
    int at = 0;
    while (at < length && ((start[at] >= 'a' && start[at] <= 'z') || start[at] == '-')) {
      at++;
    }
    return at > 0 && at + 1 < length && start[at] == ' ';
  }

  /**
   * Whether a request's target follows the first word. Free text about HTTP rarely has one there.
   */
  boolean hasPathAfterWord() {
    int at = 0;
    while (at + 1 < length && start[at] != ' ') {
      at++;
    }
    return at + 1 < length && (start[at + 1] == '/' || start[at + 1] == '*');
  }

  /** The number after any spaces at an index, or -1. */
  long numberAt(int index, int radix) {
    int at = index;
    while (at < length && (start[at] == ' ' || start[at] == '\t')) {
      at++;
    }
    long number = -1;
    for (; at < length && Character.digit(start[at], radix) >= 0; at++) {
      if (number > Long.MAX_VALUE / (2L * radix)) {
        return -1;
      }
      number = Math.max(number, 0) * radix + Character.digit(start[at], radix);
    }
    return number;
  }
}
