package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;

/** Measures the round-trip time, and how far the peer's monotonic clock is from ours. */
public final class RoundTrips {
  static final int BYTES = 3 * Long.BYTES;

  private static final long NONE = Long.MIN_VALUE;

  private long peerSentUs = NONE;
  private long peerHeardUs;
  private long smoothedUs = 10_000;
  private long shortestUs = Long.MAX_VALUE;
  private long skewUs;
  private int samples;
  private long provenUpToUs = NONE;

  /** What to add to our clock to get the peer's. It is 0 where both read the same clock. */
  public long skewUs() {
    return skewUs;
  }

  /** The shortest round trip so far, which bounds the error of the skew. */
  public long shortestUs() {
    return shortestUs;
  }

  /**
   * When the latest datagram that the peer has echoed was sent. The skew is known to have been
   * right up to then.
   */
  public long provenUpToUs() {
    return provenUpToUs;
  }

  public int samples() {
    return samples;
  }

  long smoothedUs() {
    return smoothedUs;
  }

  /** Writes our time, the peer's latest, and when that arrived here. */
  void write(ByteBuffer out, long nowUs) {
    out.putLong(nowUs).putLong(peerSentUs).putLong(peerHeardUs);
  }

  void read(ByteBuffer in, long nowUs) {
    peerSentUs = in.getLong();
    peerHeardUs = nowUs;
    long echoedUs = in.getLong();
    long echoArrivedUs = in.getLong();
    if (echoedUs != NONE) {
      provenUpToUs = Math.max(provenUpToUs, echoedUs);
      sample(peerSentUs - nowUs, echoArrivedUs - echoedUs);
    }
  }

  // A round trip only proves that the skew lies in a range. Moving the estimate no further than
  // into that range keeps it exact on one machine, ignores slow trips, and still follows drift.
  private void sample(long lowestSkewUs, long highestSkewUs) {
    long tripUs = Math.max(0, highestSkewUs - lowestSkewUs);
    if (skewUs < lowestSkewUs - 1 || skewUs > highestSkewUs + 1) {
      long nearestUs = skewUs < lowestSkewUs ? lowestSkewUs : highestSkewUs;
      skewUs = tripUs < shortestUs ? lowestSkewUs + tripUs / 2 : nearestUs;
    }
    shortestUs = Math.min(shortestUs, tripUs);
    smoothedUs += (tripUs - smoothedUs) / 8;
    samples++;
  }
}
