package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;

/** One line of an HTTP head, in lower case: its first bytes, and its last eight. */
final class HeadLine {
  private static final int KEPT = 48;

  private final byte[] start = new byte[KEPT + Long.BYTES];
  private int length;
  private long tail;
  private boolean whole;

  /** At most eight characters as a number, which takes one instruction to compare. */
  static long word(String text) {
    long word = 0;
    for (int i = text.length() - 1; i >= 0; i--) {
      word = word << Byte.SIZE | text.charAt(i);
    }
    return word;
  }

  /** A longer text, as one {@link #word} after another. */
  static long[] words(String text) {
    long[] words = new long[(text.length() + Long.BYTES - 1) / Long.BYTES];
    for (int at = 0; at < text.length(); at += Long.BYTES) {
      words[at / Long.BYTES] = word(text.substring(at, Math.min(text.length(), at + Long.BYTES)));
    }
    return words;
  }

  /**
   * Takes bytes from an index on, up to the end of the line, and returns the index after them. Of a
   * header, only one that could be about the content's length is looked at beyond its first
   * letters.
   */
  int add(long address, int from, int end, boolean header) {
    int feed = Memory.indexOf('\n', address, from, end);
    keepStart(address, from, feed, end, header);
    if (!header || start[0] == 't') {
      keepTail(address, from, feed);
    }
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

  /** Takes a {@link #word}. */
  boolean hasAt(int index, long word) {
    int unusedBits = Long.numberOfLeadingZeros(word) & -Byte.SIZE;
    return index + Long.BYTES - unusedBits / Byte.SIZE <= length
        && (Memory.getLittleLong(start, index) ^ word) << unusedBits == 0;
  }

  /** Takes {@link #words}. */
  boolean startsWith(long[] words) {
    int same = 0;
    while (same < words.length && hasAt(same * Long.BYTES, words[same])) {
      same++;
    }
    return same == words.length;
  }

  /** Takes a {@link #word}, and ignores spaces. */
  boolean endsWith(long word) {
    return tail >>> (Long.numberOfLeadingZeros(word) & -Byte.SIZE) == word;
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
    for (; at < length && digit(start[at]) < radix; at++) {
      if (number > Long.MAX_VALUE / (2L * radix)) {
        return -1;
      }
      number = Math.max(number, 0) * radix + digit(start[at]);
    }
    return number;
  }

  private static int digit(byte lower) {
    return lower >= 'a'
        ? lower - 'a' + 10
        : lower >= '0' && lower <= '9' ? lower - '0' : Integer.MAX_VALUE;
  }

  private void keepStart(long address, int from, int feed, int end, boolean header) {
    int at = from;
    while (at < feed
        && length < KEPT
        && !(header && length > 0 && start[0] != 'c' && start[0] != 't')) {
      boolean roomy = at + Long.BYTES <= end;
      long word = roomy ? Memory.getLittleLong(address + at) : Memory.getByte(address + at) & 0xff;
      int count = Math.min(Memory.indexIn(word, '\r'), roomy ? feed - at : 1);
      Memory.putLittleLong(start, length, lower(word));
      length = Math.min(KEPT, length + count);
      // A carriage return is left out.
      at += Math.max(1, count);
    }
  }

  private void keepTail(long address, int from, int feed) {
    long last = 0;
    int bits = 0;
    for (int at = feed - 1; at >= from && bits < Long.SIZE; at--) {
      int next = Memory.getByte(address + at) & 0xff;
      if (next != ' ' && next != '\t' && next != '\r') {
        bits += Byte.SIZE;
        last |= (long) next << (Long.SIZE - bits);
      }
    }
    tail = lower(last) | (bits < Long.SIZE ? tail >>> bits : 0);
  }

  /**
   * Of eight bytes at once: each sum carries into its byte's high bit where the byte is large
   * enough.
   */
  private static long lower(long word) {
    long ascii = word & ~Memory.HIGH_BITS;
    long fromA = ascii + (0x80 - 'A') * Memory.EIGHT_ONES;
    long beyondZ = ascii + (0x7f - 'Z') * Memory.EIGHT_ONES;
    return word | (fromA & ~beyondZ & ~word & Memory.HIGH_BITS) >>> 2;
  }
}
