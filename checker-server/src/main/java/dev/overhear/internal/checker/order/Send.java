package dev.overhear.internal.checker.order;

import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;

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

  Send(Origin origin, long ordinal, Traffic traffic) {
    this.origin = origin;
    this.ordinal = ordinal;

    timeUs = traffic.timeUs();
    clock = traffic.clock();
    reportedClock = clock;
  }

  String message() {
    return "c" + origin.number + ":" + ordinal;
  }
}
