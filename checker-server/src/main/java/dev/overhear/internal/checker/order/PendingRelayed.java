package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.Crossing;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import org.jspecify.annotations.Nullable;

/** An event that another checker has decoded and put in order. */
final class PendingRelayed extends Pending {
  private static final int OVERHEAD_BYTES = 280;

  /** Where it is a receive from a node of yet another checker. */
  final @Nullable Crossing awaited;

  /** The send that this is, or that it is paired with. */
  Crossings.@Nullable Sent sent;

  private final TraceEvent event;
  private final Crossings crossings;

  PendingRelayed(TraceEvent event, long timeUs, NodeQueue queue, Crossings crossings) {
    super(event.clock(), timeUs);
    this.event = event;
    this.crossings = crossings;
    sent = crossings.add(event, queue);
    awaited = event.isReceive() ? Crossing.of(event) : null;
  }

  @Override
  int bytes() {
    return OVERHEAD_BYTES + Fields.weightOf(event.fields());
  }

  @Override
  boolean isReady(long promisedUs, boolean finishing) {
    if (awaited == null) {
      return true;
    }
    sent = crossings.sendOf(awaited);
    return sent != null || promisedUs > timeUs + ConnectionMatcher.SKEW_US || finishing;
  }

  /** It loses its number, since the events that were left out would look like a hole. */
  @Override
  TraceEntry release() {
    if (sent != null && awaited == null) {
      sent.clock = clock;
      sent.released = true;
    }
    return event.at(
        TraceEvent.NO_SEQ,
        clock,
        timeUs,
        sent != null && awaited != null ? sent.place.id(false) : event.message());
  }
}
