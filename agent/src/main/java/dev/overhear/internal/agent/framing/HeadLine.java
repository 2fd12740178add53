package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;

/** One line of an HTTP head, in lower case: its first bytes, and its last eight. */
final class HeadLine {
  private static final int KEPT = 48;

  private final byte[] start = new byte[KEPT];
  private int length;
  private long tail;
  private boolean whole;

  /**
   * Takes bytes from an index on, up to the end of the line, and returns the index after them. Of a
   * header, only one that could be about the content's length is looked at beyond its first letter.
   */
  int add(long address, int from, int end, boolean header) {
    int feed = Memory.indexOf('\n', address, from, end);
    int kept = length;
    long last = tail;
    for (int at = from;
        at < feed && !(header && kept > 0 && start[0] != 'c' && start[0] != 't');
        at++) {
      int next = Memory.getByte(address + at) & 0xff;
      int lower = next >= 'A' && next <= 'Z' ? next - 'A' + 'a' : next;
      if (next != '\r' && kept < KEPT) {
        start[kept++] = (byte) lower;
      }
      last = next == ' ' || next == '\t' || next == '\r' ? last : last << Byte.SIZE | lower;
    }
    length = kept;
    tail = last;
    whole = feed < end;
    return whole ? feed + 1 : end;
  }

  boolean isWhole() {
    return whole;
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
