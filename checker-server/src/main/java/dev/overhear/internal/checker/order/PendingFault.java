package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.Traffic;
import dev.overhear.property.Event;
import org.jspecify.annotations.Nullable;

/** An injected fault. It follows the send that it hit, unless it is a crash at a set time. */
final class PendingFault extends PendingReport {
  private final String node;
  private final String role;
  private final @Nullable PendingTraffic hit;

  PendingFault(String node, String role, Traffic traffic, @Nullable PendingTraffic hit) {
    super(traffic);
    this.node = node;
    this.role = role;
    this.hit = hit;
  }

  @Override
  TraceEntry release() {
    FaultAction action = traffic.faultAction();
    Fields.Builder fields =
        new Fields.Builder().put("action", action.word()).put("rule", (long) traffic.span());
    if (action == FaultAction.DELAY || action == FaultAction.CORRUPT) {
      fields.put(action == FaultAction.DELAY ? "by" : "byte", traffic.size());
    }
    TraceEvent send = hit == null ? null : hit.released;
    return send == null
        ? new TraceEvent(
            node,
            role,
            seq,
            clock,
            timeUs,
            Event.Kind.FAULT,
            null,
            null,
            null,
            fields.build(),
            null,
            null,
            null)
        : new TraceEvent(
            node,
            role,
            seq,
            clock,
            timeUs,
            Event.Kind.FAULT,
            send.peer(),
            send.channel(),
            send.type(),
            fields.build(),
            send.message(),
            null,
            null);
  }
}
