package dev.overhear.internal.checker.engine.world;

import dev.overhear.internal.checker.trace.Crossing;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Derives vector clocks from the pairing of sends and receives. */
final class Causality {
  private static final long[] NO_PAST = {};

  @SuppressWarnings("ArrayRecordComponent") // Shared, never changed, and never compared.
  private record Send(int node, long order, long timeUs, long[] past) {}

  private final long horizonUs;
  private final long maxBytes;
  private final List<long[]> pasts = new ArrayList<>();

  /** A send stays after its receive, since it may be received again. */
  private final Map<String, Send> sends = new LinkedHashMap<>();

  private long bytes;
  private long forgottenUpTo;
  private long edgesMissingUpTo;

  /** Sends are forgotten once no check can reach back to them, or memory runs out. */
  Causality(long horizonUs, long maxBytes) {
    this.horizonUs = horizonUs;
    this.maxBytes = maxBytes;
  }

  static long[] noPast() {
    return NO_PAST;
  }

  /** Returns the event's causal past. Events share one array until their node next receives. */
  long[] pastOf(TraceEvent event, int node, long order) {
    while (pasts.size() <= node) {
      pasts.add(NO_PAST);
    }
    String message = event.message();
    if (message != null && event.isReceive()) {
      Send send = sends.get(message);
      if (send == null) {
        missEdge(Crossing.isUnpaired(message) ? order : forgottenUpTo);
      } else {
        pasts.set(node, merge(pasts.get(node), send));
      }
    } else if (message != null && event.isSend()) {
      Send send = new Send(node, order, event.time(), pasts.get(node));
      Send earlier = sends.remove(message);
      sends.put(message, send);
      bytes += weightOf(send) - (earlier == null ? 0 : weightOf(earlier));
      forget(Long.MIN_VALUE);
    }
    return pasts.get(node);
  }

  /** A chain from any event up to this order may run through a message that is not known. */
  void missEdge(long order) {
    edgesMissingUpTo = Math.max(edgesMissingUpTo, order);
  }

  void advance(long timeUs) {
    forget(horizonUs == View.OPEN ? Long.MIN_VALUE : View.plus(timeUs, -horizonUs));
  }

  /** Whether a chain from this event may have run through a send that was forgotten. */
  boolean mayMissEdgesFrom(Occurrence event) {
    return event.order() <= edgesMissingUpTo;
  }

  private void forget(long beforeUs) {
    if (beforeUs == Long.MIN_VALUE && bytes <= maxBytes) {
      return;
    }
    for (Iterator<Send> oldest = sends.values().iterator(); oldest.hasNext(); ) {
      Send send = oldest.next();
      if (send.timeUs() >= beforeUs && bytes <= maxBytes) {
        return;
      }
      oldest.remove();
      bytes -= weightOf(send);
      forgottenUpTo = send.order();
    }
  }

  private static long weightOf(Send send) {
    return 160 + (long) Long.BYTES * send.past().length;
  }

  private static long[] merge(long[] own, Send send) {
    long[] merged =
        Arrays.copyOf(own, Math.max(Math.max(own.length, send.past().length), send.node() + 1));
    for (int i = 0; i < send.past().length; i++) {
      merged[i] = Math.max(merged[i], send.past()[i]);
    }
    merged[send.node()] = Math.max(merged[send.node()], send.order());
    return merged;
  }
}
