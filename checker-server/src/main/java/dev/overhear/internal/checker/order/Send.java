package dev.overhear.internal.checker.order;

import dev.overhear.internal.protocol.message.Traffic;

/** What a receive needs to know of its send. */
final class Send {
  enum State {
    PENDING,
    RELEASED,
    LOST
  }

  final Origin origin;
  final long ordinal;

  /** In a stream, it covers the bytes from after {@code start} up to {@code end}. */
  final long start;

  final long end;
  final long timeUs;
  long clock;
  State state = State.PENDING;
  boolean received;

  Send(Origin origin, long ordinal, Traffic traffic) {
    this.origin = origin;
    this.ordinal = ordinal;
    end = traffic.end();
    start = end - traffic.span();
    timeUs = traffic.timeUs();
    clock = traffic.clock();
  }

  String message() {
    return "c" + origin.number + ":" + ordinal;
  }
}
