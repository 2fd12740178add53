package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Knows where reports are missing: the holes that are open in the order, and those that still wait
 * for their turn.
 */
final class HoleWatch implements Serializable {

  private final Map<NodeQueue, Deque<Pending>> ahead = new LinkedHashMap<>();
  private final Set<NodeQueue> open = new HashSet<>();
  private long closedUs = Long.MIN_VALUE;

  void enqueued(NodeQueue queue, Pending pending) {
    if (pending.opensHole()) {
      ahead.computeIfAbsent(queue, key -> new ArrayDeque<>()).add(pending);
    }
  }

  void released(NodeQueue queue, Pending pending, TraceEntry entry) {
    if (pending.opensHole()) {
      ahead.computeIfPresent(
          queue, (key, holes) -> holes.remove(pending) && holes.isEmpty() ? null : holes);
      open(queue);
    } else if (!open.isEmpty()
        && !(entry instanceof Mark mark && mark.cause() != Mark.Cause.HEARD)
        && open.remove(queue)) {
      closedUs = Math.max(closedUs, entry.time());
    }
  }

  void open(NodeQueue queue) {
    open.add(queue);
  }

  /** Whether another node's reports have been missing at some time since the given one. */
  boolean missedSince(long sinceUs, NodeQueue asker) {
    return open.size() > (open.contains(asker) ? 1 : 0) || closedUs >= sinceUs;
  }

  /**
   * A node whose coming hole may hold the send of an unstamped receive. The properties must hear of
   * that hole first.
   */
  @Nullable NodeQueue hiding(PendingTraffic receive) {
    for (Map.Entry<NodeQueue, Deque<Pending>> holes : ahead.entrySet()) {
      NodeQueue other = holes.getKey();
      if (other != receive.end.queue
          && holes.getValue().element().timeUs <= receive.timeUs + ConnectionMatcher.SKEW_US
          && !mustYield(other, receive)) {
        return other;
      }
    }
    return null;
  }

  /**
   * Where nodes wait for each other, one of the guesses about holes is wrong, and the earliest
   * gives way.
   */
  private static boolean mustYield(NodeQueue awaited, PendingTraffic receive) {
    Set<NodeQueue> seen = new HashSet<>();
    for (NodeQueue next = awaited;
        next != null && !next.ready.isEmpty() && seen.add(next);
        next = next.waitsFor) {
      if (next == receive.end.queue) {
        return true;
      } else if (next.head() instanceof PendingTraffic other
          && other.send == null
          && other.timeUs < receive.timeUs) {
        return false;
      }
    }
    return false;
  }
}
