package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import java.util.ArrayList;
import java.util.List;

/**
 * Events that came after their turn. They are lost to the live check, but a recording can still put
 * them in their place.
 */
final class PendingLate extends Pending {
  private final NodeQueue queue;
  private final List<PendingReport> events;

  PendingLate(NodeQueue queue, List<PendingReport> events, long clock, long timeUs) {
    super(clock, timeUs);
    this.queue = queue;
    this.events = events;
  }

  @Override
  boolean isEvent() {
    return false;
  }

  @Override
  boolean opensHole() {
    return true;
  }

  @Override
  int bytes() {
    return events.stream().mapToInt(Pending::bytes).sum();
  }

  /** The silence before them hid nothing else. Of the time after them, nothing is known yet. */
  @Override
  List<TraceEntry> late() {
    PendingReport first = events.get(0);
    PendingReport last = events.get(events.size() - 1);
    if (first.clock <= queue.lastEventClock) {
      return List.of(new Mark(queue.node, clock, timeUs, Mark.Cause.LOST, events.size()));
    }
    List<TraceEntry> entries =
        new ArrayList<>(
            List.of(new Mark(queue.node, first.clock - 1, first.timeUs, Mark.Cause.HEARD)));
    events.forEach(event -> entries.add(event.release()));
    entries.add(new Mark(queue.node, last.clock, last.timeUs, Mark.Cause.SILENT));
    queue.lastEventClock = last.clock;
    return entries;
  }

  @Override
  TraceEntry release() {
    return new Mark(queue.node, clock, timeUs, Mark.Cause.LATE, events.size());
  }
}
