package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One node's entries, checked for order as they are added, and then read back once. */
final class NodeLog {
  final String node;

  private final Spool spool;
  private final BlockWriter writer = new BlockWriter();
  private final Queue<Spool.Ticket> blocks = new ArrayDeque<>();
  private BlockReader reader = new BlockReader(new byte[0]);
  private @Nullable TraceEvent lastEvent;
  private long latestUs = Long.MIN_VALUE;
  private long backstepUs;
  private long events;
  private boolean joinedLate;

  /** A silence is held back, since one that is heard to have hidden nothing is no hole at all. */
  private @Nullable Mark silence;

  /** A live recording says that its nodes were watched up to this time. */
  long watchedUs = Mark.BEGINNING;

  NodeLog(String node, Spool spool) {
    this.node = node;
    this.spool = spool;
  }

  /** Throws an {@link InputException} that says what is wrong, though not where. */
  void add(TraceEntry entry) {
    Mark.Cause cause = entry instanceof Mark mark ? mark.cause() : null;
    Mark held = silence;
    silence = cause == Mark.Cause.SILENT ? (Mark) entry : null;
    if (held != null && cause != Mark.Cause.HEARD) {
      store(held);
    }
    if (silence == null && (held == null || cause != Mark.Cause.HEARD)) {
      store(entry);
    }
  }

  /** No entry follows. */
  void complete() {
    if (silence != null) {
      store(silence);
      silence = null;
    }
  }

  private void store(TraceEntry entry) {
    if (entry instanceof TraceEvent event) {
      if (lastEvent != null) {
        checkOrder(lastEvent, event);
      }
      lastEvent = event;
      events++;
    } else if (entry instanceof Mark mark && mark.cause() == Mark.Cause.UNOBSERVED && events == 1) {
      joinedLate = true;
    }
    latestUs = Math.max(latestUs, entry.time());
    backstepUs = Math.max(backstepUs, latestUs - entry.time());
    writer.add(entry);
    if (writer.isFull()) {
      blocks.add(spool.store(writer.take()));
    }
  }

  /** Whether the node was running before its first event. */
  boolean joinedLate() {
    return joinedLate;
  }

  /** The furthest that the node's time ever falls back. */
  long backstepUs() {
    return backstepUs;
  }

  /** Returns null after the last entry. */
  @Nullable TraceEntry next() {
    if (!reader.hasNext()) {
      try {
        reader = new BlockReader(blocks.isEmpty() ? writer.take() : blocks.remove().redeem());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return reader.hasNext() ? reader.next() : null;
  }

  private void checkOrder(TraceEvent earlier, TraceEvent later) {
    if (later.clock() <= earlier.clock()) {
      throw new InputException(
          "the clock of "
              + node
              + " goes from "
              + earlier.clock()
              + " to "
              + later.clock()
              + "; it must rise, so keep each node's lines in its own order");
    }
    boolean afresh = later.kind() == Event.Kind.STARTED || earlier.kind() == Event.Kind.STOPPED;
    if (!afresh && later.seq() != TraceEvent.NO_SEQ && later.seq() <= earlier.seq()) {
      throw new InputException(
          "the seq of "
              + node
              + " goes from "
              + earlier.seq()
              + " to "
              + later.seq()
              + "; it must rise, and starts again only at 'started'");
    }
  }
}
