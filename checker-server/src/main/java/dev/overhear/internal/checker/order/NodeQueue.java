package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The entries of one node that are in order among themselves, over all its starts. */
final class NodeQueue implements Serializable, Comparable<NodeQueue> {

  final String node;
  final Deque<Pending> ready = new ArrayDeque<>();

  /** The node that its head was last put behind. */
  @Nullable NodeQueue waitsFor;

  /** The other checker that the node reports to, or this queue itself for a node of this one. */
  @Nullable Object owner;

  long ownedFromClock;

  /** What the ids of its messages start with, so that they differ from other checkers'. */
  String prefix = "";

  boolean running;

  long lastEventClock = Long.MIN_VALUE;

  private long lastClock = Long.MIN_VALUE;

  /** A copy, which spares each comparison three references. */
  private long headClock;

  NodeQueue(String node) {
    this.node = node;
  }

  @Override
  public int compareTo(NodeQueue other) {
    int byClock = Long.compare(headClock, other.headClock);
    return byClock != 0 ? byClock : node.compareTo(other.node);
  }

  Pending head() {
    return ready.getFirst();
  }

  /** Raises the head's clock to at least a floor, and above the node's earlier events. */
  void raiseHead(long floor) {
    Pending head = head();
    head.clock = Math.max(head.clock, Math.max(floor, lastClock) + (head.isEvent() ? 1 : 0));
    headClock = head.clock;
  }

  TraceEntry releaseHead() {
    TraceEntry entry = ready.removeFirst().release();
    lastClock = entry.clock();
    waitsFor = null;
    if (entry instanceof TraceEvent event) {
      lastEventClock = event.clock();
      running = event.kind() != Event.Kind.STOPPED;
    }
    return entry;
  }
}
