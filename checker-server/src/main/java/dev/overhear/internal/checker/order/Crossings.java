package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.trace.Crossing;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pairs the messages that pass between the nodes of different checkers. */
final class Crossings implements Serializable {
  private static final int MAX_SENDS = 200_000;

  /** A send that has come in. Its clock is final once it has been released. */
  static final class Sent implements Serializable {
    final Crossing place;
    final NodeQueue queue;
    long clock;
    boolean released;

    Sent(Crossing place, NodeQueue queue, long clock) {
      this.place = place;
      this.queue = queue;
      this.clock = clock;
    }
  }

  private final Map<String, Deque<Sent>> sends = new LinkedHashMap<>(16, 0.75f, true);
  private int count;

  /** Returns null unless the event is such a send. */
  @Nullable Sent add(TraceEvent event, NodeQueue queue) {
    Crossing place = event.isSend() ? Crossing.of(event) : null;
    if (place == null) {
      return null;
    }
    Sent sent = new Sent(place, queue, event.clock());
    sends.computeIfAbsent(place.key(), key -> new ArrayDeque<>(1)).add(sent);
    if (++count > MAX_SENDS) {
      Iterator<Deque<Sent>> leastRecent = sends.values().iterator();
      Deque<Sent> stream = leastRecent.next();
      count -= stream.poll() == null ? 0 : 1;
      if (stream.isEmpty()) {
        leastRecent.remove();
      }
    }
    return sent;
  }

  /**
   * Returns null if the send has not come in. The last one of a stream stays, since more of it may
   * be received.
   */
  @Nullable Sent sendOf(Crossing receive) {
    Deque<Sent> stream = sends.get(receive.key());
    while (stream != null && stream.size() > 1 && stream.element().place.end() < receive.end()) {
      stream.remove();
      count--;
    }
    Sent first = stream == null ? null : stream.peek();
    return first != null
            && first.place.start() < receive.end()
            && receive.end() <= first.place.end()
        ? first
        : null;
  }

  /** Takes an event of this checker's own nodes as it is released, and pairs it if it can. */
  TraceEvent pass(TraceEvent event, NodeQueue queue) {
    Crossing place = Crossing.of(event);
    Sent sent = place == null ? null : event.isSend() ? add(event, queue) : sendOf(place);
    if (sent != null && event.isSend()) {
      sent.released = true;
    }
    return sent != null && sent.released && event.isReceive()
        ? event.at(event.seq(), event.clock(), event.time(), sent.place.id(false))
        : event;
  }
}
