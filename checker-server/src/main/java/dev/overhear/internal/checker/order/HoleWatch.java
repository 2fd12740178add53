package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.protocol.message.Traffic;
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

  /** The clock is the one that the hole had before any raising. */
  private record Coming(long clock, long timeUs) implements Serializable {
    boolean mayHideSendOf(PendingTraffic receive) {
      return receive.traffic.is(Traffic.STAMPED)
          ? clock < receive.traffic.clock()
          : timeUs <= receive.timeUs + ConnectionMatcher.SKEW_US;
    }
  }

  private final Map<NodeQueue, Deque<Coming>> ahead = new LinkedHashMap<>();
  private final Set<NodeQueue> open = new HashSet<>();
  private long closedUs = Long.MIN_VALUE;

  void enqueued(NodeQueue queue, Pending pending) {
    if (pending.opensHole()) {
      ahead
          .computeIfAbsent(queue, key -> new ArrayDeque<>())
          .add(new Coming(pending.clock, pending.timeUs));
    }
  }

  void released(NodeQueue queue, Pending pending, TraceEntry entry) {
    if (pending.opensHole()) {
      ahead.computeIfPresent(
          queue, (key, holes) -> holes.poll() != null && holes.isEmpty() ? null : holes);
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
   * A node whose coming hole may hold the send of an unpaired receive. The properties must hear of
   * that hole first. Even a stamp does not see to that, since the hole's clock may have been
   * raised.
   */
  @Nullable NodeQueue hiding(PendingTraffic receive) {
    for (Map.Entry<NodeQueue, Deque<Coming>> holes : ahead.entrySet()) {
      NodeQueue other = holes.getKey();
      if (other != receive.end.queue
          && holes.getValue().element().mayHideSendOf(receive)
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
  private boolean mustYield(NodeQueue awaited, PendingTraffic receive) {
    Set<NodeQueue> seen = new HashSet<>();
    for (NodeQueue next = awaited;
        next != null && !next.ready.isEmpty() && seen.add(next);
        next = stillAwaitedBy(next)) {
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

  /** What a node was last put behind may have had its turn since. */
  private @Nullable NodeQueue stillAwaitedBy(NodeQueue queue) {
    Send send = queue.head() instanceof PendingTraffic receive ? receive.send : null;
    boolean waits =
        send == null ? ahead.containsKey(queue.waitsFor) : send.state == Send.State.PENDING;
    return waits ? queue.waitsFor : null;
  }
}
