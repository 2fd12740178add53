package dev.overhear.internal.protocol.link;

import java.nio.ByteBuffer;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;

/** Names one run of one process. It is random, and salts the key that the process sends with. */
public final class EndpointId {
  /** The addressee of a probe, whose sender does not know the checker yet. */
  public static final EndpointId ANYONE = new EndpointId(0, 0);

  static final int BYTES = 2 * Long.BYTES;

  private final long high;
  private final long low;

  private EndpointId(long high, long low) {
    this.high = high;
    this.low = low;
  }

  public static EndpointId random() {
    SecureRandom random = new SecureRandom();
    return new EndpointId(random.nextLong(), random.nextLong());
  }

  /** A number that is as good as unique to it, and never 0. */
  public long number() {
    return high | 1;
  }

  static EndpointId read(ByteBuffer in) {
    return new EndpointId(in.getLong(), in.getLong());
  }

  ByteBuffer write(ByteBuffer out) {
    return out.putLong(high).putLong(low);
  }

  // Not a record: linking a record's generated methods would slow the host's start-up.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EndpointId id && id.high == high && id.low == low;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(low);
  }
}
