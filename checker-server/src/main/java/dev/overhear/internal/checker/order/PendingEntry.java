package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;

/** A start, a stop or a mark: an entry that is complete but for its clock. */
final class PendingEntry extends Pending {
  private final TraceEntry entry;

  PendingEntry(TraceEntry entry) {
    super(entry.clock(), entry.time());
    this.entry = entry;
  }

  @Override
  boolean isEvent() {
    return entry instanceof TraceEvent;
  }

  @Override
  boolean opensHole() {
    return entry instanceof Mark mark && mark.cause().opensHole();
  }

  @Override
  TraceEntry release() {
    if (entry instanceof TraceEvent event) {
      return new TraceEvent(
          event.node(),
          event.role(),
          event.seq(),
          clock,
          timeUs,
          event.kind(),
          null,
          null,
          null,
          event.fields(),
          null,
          null,
          null);
    }
    Mark mark = (Mark) entry;
    return new Mark(mark.node(), clock, timeUs, mark.cause(), mark.count());
  }
}
