package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks one node's entries, and adds the marks that its events imply. */
final class NodeCursor {
  static final Comparator<NodeCursor> IN_ORDER =
      Comparator.comparingLong((NodeCursor cursor) -> cursor.head().clock())
          .thenComparing(cursor -> cursor.log.node);

  private final NodeLog log;
  private final boolean implying;
  private final Deque<TraceEntry> ahead = new ArrayDeque<>();
  private final Set<Mark.Cause> marksSinceEvent = EnumSet.noneOf(Mark.Cause.class);
  private @Nullable TraceEvent lastEvent;
  private boolean endsOnHeard;
  private boolean running;
  private long clock = Mark.BEGINNING;
  private long timeUs = Mark.BEGINNING;

  NodeCursor(NodeLog log, boolean implying) {
    this.log = log;
    this.implying = implying;
    if (log.joinedLate()) {
      imply(Mark.Cause.UNOBSERVED, 0);
    }
    readAhead();
  }

  boolean hasNext() {
    return !ahead.isEmpty();
  }

  TraceEntry head() {
    return ahead.getFirst();
  }

  /** No entry that is yet to come has an earlier time. */
  long floorUs() {
    return head().time() - log.backstepUs();
  }

  TraceEntry next() {
    TraceEntry entry = ahead.removeFirst();
    if (ahead.isEmpty()) {
      readAhead();
    }
    return entry;
  }

  private void readAhead() {
    TraceEntry entry = log.next();
    if (entry instanceof TraceEvent event) {
      implyBefore(event);
      marksSinceEvent.clear();
      endsOnHeard = false;
      lastEvent = event;
      running = event.kind() != Event.Kind.STOPPED;
    } else if (entry instanceof Mark mark) {
      marksSinceEvent.add(mark.cause());
      endsOnHeard = mark.cause() == Mark.Cause.HEARD;
      running &= mark.cause() != Mark.Cause.GONE;
      if (mark.cause() == Mark.Cause.RESUMED) {
        marksSinceEvent.remove(Mark.Cause.END);
      }
    } else {
      if (lastEvent == null || running) {
        timeUs = Math.max(timeUs, log.watchedUs);
        imply(Mark.Cause.END, 0);
      }
      return;
    }
    ahead.add(entry);
    clock = entry.clock();
    timeUs = entry.time();
  }

  private void implyBefore(TraceEvent event) {

    boolean starts = event.kind() == Event.Kind.STARTED;
    boolean numbered =
        event.seq() != TraceEvent.NO_SEQ
            && (lastEvent == null || lastEvent.seq() != TraceEvent.NO_SEQ);
    long previous =
        lastEvent == null || (!running && event.seq() <= lastEvent.seq()) ? 0 : lastEvent.seq();
    if (numbered && !starts && event.seq() > previous + 1) {
      imply(Mark.Cause.LOST, event.seq() - previous - 1);
    } else if (running && (starts || (event.isDeath() && !endsOnHeard))) {
      imply(Mark.Cause.TAIL, 0);
    }
  }

  // The hole starts right after the entry before it, which other nodes' checks must know by then.
  private void imply(Mark.Cause cause, long count) {
    if (implying && marksSinceEvent.add(cause)) {
      ahead.add(new Mark(log.node, clock, timeUs, cause, count));
    }
  }
}
