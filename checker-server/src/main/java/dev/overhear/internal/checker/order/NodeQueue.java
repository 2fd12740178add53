package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;

/** The entries of one node that are in order among themselves, over all its starts. */
final class NodeQueue {
  static final Comparator<NodeQueue> IN_ORDER =
      Comparator.comparingLong((NodeQueue queue) -> queue.head().clock)
          .thenComparing(queue -> queue.node);

  final String node;
  final Deque<Pending> ready = new ArrayDeque<>();
  boolean running;

  private long lastClock = Long.MIN_VALUE;

  NodeQueue(String node) {
    this.node = node;
  }

  Pending head() {
    return ready.getFirst();
  }

  /** Raises the head's clock to at least a floor, and above the node's earlier events. */
  void raiseHead(long floor) {
    Pending head = head();
    head.clock = Math.max(head.clock, Math.max(floor, lastClock) + (head.isEvent() ? 1 : 0));
  }

  TraceEntry releaseHead() {
    TraceEntry entry = ready.removeFirst().release();
    lastClock = entry.clock();
    if (entry instanceof TraceEvent event) {
      running = event.kind() != Event.Kind.STOPPED;
    }
    return entry;
  }
}
