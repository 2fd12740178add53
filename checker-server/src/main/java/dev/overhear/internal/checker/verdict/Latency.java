package dev.overhear.internal.checker.verdict;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How long the met deadlines of a {@code within} took. The percentiles are rounded up, by at most
 * an eighth.
 *
 * @param buckets counts of times, in ranges of equal ratio
 */
public record Latency(long boundUs, long maxUs, List<Long> buckets) {
  private static final int FINE_BITS = 3;
  private static final int FINE = 1 << FINE_BITS;

  /** Collects the times. */
  static final class Histogram {
    private final long[] counts = new long[Long.SIZE * FINE];
    private long boundUs;
    private long maxUs;

    void bound(long micros) {
      boundUs = Math.max(boundUs, micros);
    }

    void add(long micros) {
      counts[bucketOf(micros)]++;
      maxUs = Math.max(maxUs, micros);
    }

    void add(@Nullable Latency others) {
      if (others != null) {
        bound(others.boundUs);
        maxUs = Math.max(maxUs, others.maxUs);
        for (int i = 0; i < others.buckets.size(); i++) {
          counts[i] += others.buckets.get(i);
        }
      }
    }

    void clear() {
      Arrays.fill(counts, 0);
      maxUs = 0;
    }

    @Nullable Latency summary() {
      return boundUs == 0
          ? null
          : new Latency(
              boundUs, maxUs, Arrays.stream(counts, 0, bucketOf(maxUs) + 1).boxed().toList());
    }
  }

  public long count() {
    return buckets.stream().mapToLong(Long::longValue).sum();
  }

  public long medianUs() {
    return percentile(0.5);
  }

  public long p99Us() {
    return percentile(0.99);
  }

  private static int bucketOf(long micros) {
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(micros) - FINE_BITS - 1);
    return shift * FINE + (int) (micros >> shift);
  }

  private long percentile(double share) {
    double wanted = share * count();
    int bucket = 0;
    for (long seen = buckets.get(0); seen < wanted; seen += buckets.get(bucket)) {
      bucket++;
    }
    int shift = Math.max(0, bucket / FINE - 1);
    return Math.min(maxUs, ((bucket - (long) shift * FINE + 1) << shift) - 1);
  }
}
