package dev.overhear.internal.protocol.link;

/** The segments that were sent and are not acknowledged yet, and when to send each again. */
final class SendWindow {
  static final int SEGMENTS = Long.SIZE;

  private static final int MIN_LIMIT = 4;
  private static final long MIN_TIMEOUT_US = 20_000;
  private static final long MAX_TIMEOUT_US = 250_000;

  private final long[] starts = new long[SEGMENTS];
  private final long[] sentUs = new long[SEGMENTS];
  private final int[] attempts = new int[SEGMENTS];
  private long oldest;
  private long next;
  private long arrivedBeyondOldest;
  private int limit = 4 * MIN_LIMIT;
  private long recoveredAt;
  private long end;

  boolean hasRoom() {
    return next - oldest < limit;
  }

  boolean isEmpty() {
    return oldest == next;
  }

  /** Adds a segment with the stream's next bytes, and returns its number. */
  long add(int length, long nowUs) {
    starts[slot(next)] = end;
    end += length;
    sentUs[slot(next)] = nowUs;
    attempts[slot(next)] = 0;
    return next++;
  }

  /** Where in the stream a segment starts, or the next one would. */
  long startOf(long number) {
    return number == next ? end : starts[slot(number)];
  }

  /** How many segments there have been. */
  long count() {
    return next;
  }

  long sentUpTo() {
    return end;
  }

  long acknowledgedUpTo() {
    return startOf(oldest);
  }

  /** All below {@code expected} arrived, and so did {@code expected + i} for each bit i. */
  void acknowledge(long expected, long arrivedBits) {
    if (expected >= oldest && expected <= next) {
      limit = Math.min(SEGMENTS, limit + (expected > oldest ? 1 : 0));
      oldest = expected;
      arrivedBeyondOldest = arrivedBits;
    }
  }

  /** Returns the number of a segment that seems lost and counts it as sent again, or -1. */
  long takeLost(long nowUs, long roundTripUs) {
    for (long number = oldest; number < next; number++) {
      long arrivedFromHere = arrivedBeyondOldest >>> (number - oldest);
      boolean overtaken = arrivedFromHere != 0;
      int slot = slot(number);
      long waitUs = overtaken ? 2 * roundTripUs + 1_000 : 4 * roundTripUs + MIN_TIMEOUT_US;
      waitUs = Math.min(MAX_TIMEOUT_US, waitUs << Math.min(attempts[slot], 8));
      if ((arrivedFromHere & 1) == 0 && nowUs - sentUs[slot] >= waitUs) {
        sentUs[slot] = nowUs;
        attempts[slot]++;
        slowDownOncePerWindow(number);
        return number;
      }
    }
    return -1;
  }

  private void slowDownOncePerWindow(long lost) {
    if (lost >= recoveredAt) {
      limit = Math.max(MIN_LIMIT, limit / 2);
      recoveredAt = next;
    }
  }

  static int slot(long number) {
    return (int) (number % SEGMENTS);
  }
}
