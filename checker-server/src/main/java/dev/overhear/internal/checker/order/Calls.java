package dev.overhear.internal.checker.order;

import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the connections that one node's tapped messages travel on. */
final class Calls implements Serializable {
  private static final int MAX_WAITING_THREADS = 10_000;
  private static final int MAX_CLOSED = 1_024;

  private final String node;
  private final String role;
  private final TapAudit audit;
  private final Map<Long, Origin> open;

  /** A message may be taken from a buffer after its connection has closed. */
  private final Map<Long, Origin> closed = new LinkedHashMap<>();

  private final Map<Long, PendingCall.Write> nextWrites = new LinkedHashMap<>();

  Calls(String node, String role, TapAudit audit, Map<Long, Origin> open) {
    this.node = node;
    this.role = role;
    this.audit = audit;
    this.open = open;
  }

  PendingCall pending(Traffic call) {
    if (call.end() != 0 && !nextWrites.containsKey(call.end())) {
      Bounded.put(nextWrites, call.end(), new PendingCall.Write(), MAX_WAITING_THREADS);
    }
    return new PendingCall(
        node, role, call, audit, connection(call.socket()), nextWrites.get(call.end()));
  }

  void carried(ToChecker.Carried carried) {
    PendingCall.Write write = nextWrites.remove(carried.thread());
    if (write != null) {
      write.end = connection(carried.socket());
      write.timeUs = carried.timeUs();
    }
  }

  void closed(long socket, Origin end) {
    if (audit.knows(0)) {
      Bounded.put(closed, socket, end, MAX_CLOSED);
    }
  }

  private @Nullable ConnectionEnd connection(long socket) {
    return open.getOrDefault(socket, closed.get(socket)) instanceof ConnectionEnd end ? end : null;
  }
}
