package dev.overhear.internal.checker.verdict;

import org.jspecify.annotations.Nullable;

/**
 * How long the met deadlines of a {@code within} took. The percentiles are rounded up, by at most
 * an eighth.
 */
public record Latency(long boundUs, long count, long medianUs, long p99Us, long maxUs) {
  /** Counts times in buckets of equal ratio. */
  static final class Histogram {
    private static final int FINE_BITS = 3;
    private static final int FINE = 1 << FINE_BITS;

    private final long[] counts = new long[Long.SIZE * FINE];
    private long boundUs;
    private long count;
    private long maxUs;

    void bound(long micros) {
      boundUs = Math.max(boundUs, micros);
    }

    void add(long micros) {
      int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(micros) - FINE_BITS - 1);
      counts[shift * FINE + (int) (micros >> shift)]++;
      count++;
      maxUs = Math.max(maxUs, micros);
    }

    @Nullable Latency summary() {
      return boundUs == 0
          ? null
          : new Latency(boundUs, count, percentile(0.5), percentile(0.99), maxUs);
    }

    private long percentile(double share) {
      int bucket = 0;
      for (long seen = counts[0]; seen < share * count; seen += counts[bucket]) {
        bucket++;
      }
      int shift = Math.max(0, bucket / FINE - 1);
      return Math.min(maxUs, ((bucket - (long) shift * FINE + 1) << shift) - 1);
    }
  }
}
