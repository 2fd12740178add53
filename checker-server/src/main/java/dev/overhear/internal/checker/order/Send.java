package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.decode.Decoded;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What a receive needs to know of its send. */
final class Send implements Serializable {
  enum State {
    PENDING,
    RELEASED,
    LOST
  }

  final Origin origin;
  final long ordinal;

  final long timeUs;
  final long reportedClock;
  long clock;
  State state = State.PENDING;
  boolean received;

  private transient @Nullable String message;

  /** Kept from the send's turn until its receive's, which then needs no decoding. */
  private transient @Nullable Reusable reusable;

  private record Reusable(Decoder decoder, Traffic traffic, Decoded decoded) {}

  Send(Origin origin, long ordinal, Traffic traffic) {
    this.origin = origin;
    this.ordinal = ordinal;

    timeUs = traffic.timeUs();
    clock = traffic.clock();
    reportedClock = clock;
  }

  String message() {
    if (message == null) {
      message = origin.queue.prefix + "c" + origin.number + ":" + ordinal;
    }
    return message;
  }

  /** Decodes this send, or a receive of it. */
  Decoded decode(Decoder decoder, Traffic traffic) {
    Reusable known = reusable;
    reusable = null;
    if (known != null && known.decoder() == decoder && known.traffic().hasMessageOf(traffic)) {
      return known.decoded();
    }
    Decoded decoded = decoder.decode(traffic);
    if (!traffic.is(Traffic.RECEIVED)
        && traffic.is(Traffic.STAMPED)
        && origin instanceof ConnectionEnd) {
      reusable = new Reusable(decoder, traffic, decoded);
    }
    return decoded;
  }
}
