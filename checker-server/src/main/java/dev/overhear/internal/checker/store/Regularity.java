package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a trace can be checked in the order in which it was written, with no mark to add or
 * to move.
 */
final class Regularity {
  private static final class Standing {
    long seq;
    boolean running;
    boolean explained;
    boolean ended;
  }

  private final Map<String, Standing> nodes = new HashMap<>();
  private boolean broken;

  void add(TraceEntry entry) {
    if (broken) {
      return;
    }
    Standing node = nodes.computeIfAbsent(entry.node(), name -> new Standing());
    if (entry instanceof TraceEvent event) {
      boolean starts = event.kind() == Event.Kind.STARTED;
      boolean continues =
          event.seq() == TraceEvent.NO_SEQ
              ? node.seq == TraceEvent.NO_SEQ
              : event.seq() == node.seq + 1;
      broken = starts ? node.running : !continues || (event.isDeath() && !node.explained);
      node.seq = event.seq();
      node.running = event.kind() != Event.Kind.STOPPED;
      node.explained = false;
      node.ended = false;
      return;
    }
    Mark mark = (Mark) entry;
    node.seq += mark.count();
    node.explained = mark.cause() == Mark.Cause.TAIL || mark.cause() == Mark.Cause.HEARD;
    node.ended |= mark.cause() == Mark.Cause.END;
    broken =
        !EnumSet.of(Mark.Cause.LOST, Mark.Cause.TAIL, Mark.Cause.HEARD, Mark.Cause.END)
            .contains(mark.cause());
  }

  void spoil() {
    broken = true;
  }

  /** The frame that says so, or null. */
  @Nullable Frame index() {
    if (broken || nodes.values().stream().anyMatch(node -> node.running && !node.ended)) {
      return null;
    }
    BlockWriter names = new BlockWriter();
    nodes.keySet().stream()
        .sorted()
        .forEach(node -> names.add(new Mark(node, 0, 0, Mark.Cause.HEARD)));
    return new Frame(Frame.INDEX, 0, 0, names.take());
  }
}
