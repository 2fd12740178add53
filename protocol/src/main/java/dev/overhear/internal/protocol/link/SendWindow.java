package dev.overhear.internal.protocol.link;

/** The segments that were sent and are not acknowledged yet, and when to send each again. */
final class SendWindow {
  static final int SEGMENTS = Long.SIZE;

  private static final int MIN_LIMIT = 4;
  private static final long MIN_TIMEOUT_US = 20_000;
  private static final long MAX_TIMEOUT_US = 250_000;

  private final byte[][] payloads = new byte[SEGMENTS][];
  private final long[] sentUs = new long[SEGMENTS];
  private final int[] attempts = new int[SEGMENTS];
  private long oldest;
  private long next;
  private long arrivedBeyondOldest;
  private int limit = 4 * MIN_LIMIT;
  private long recoveredAt;

  boolean hasRoom() {
    return next - oldest < limit;
  }

  boolean isEmpty() {
    return oldest == next;
  }

  /** Keeps a new segment and returns its number. */
  long add(byte[] payload, long nowUs) {
    payloads[slot(next)] = payload;
    sentUs[slot(next)] = nowUs;
    attempts[slot(next)] = 0;
    return next++;
  }

  byte[] payload(long number) {
    return payloads[slot(number)];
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
