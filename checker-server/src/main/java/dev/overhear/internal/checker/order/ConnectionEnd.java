package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One end of a connection. Receives find their sends by position in the byte stream. */
final class ConnectionEnd {
  /** More than fit in a socket's buffers, for a peer that is known to have an agent. */
  private static final int MAX_UNRECEIVED = 1 << 20;

  /** For a peer that may never report a receive. */
  private static final int MAX_UNRECEIVED_BY_STRANGER = 1 << 10;

  /** A send that covers the stream's bytes from after {@code start} up to {@code end}. */
  final class Send {
    enum State {
      PENDING,
      RELEASED,
      LOST
    }

    final long start;
    final long end;
    final long ordinal = ++sendCount;
    long clock;
    State state = State.PENDING;

    Send(Traffic traffic) {
      end = traffic.end();
      start = end - traffic.span();
      clock = traffic.clock();
    }

    NodeQueue queue() {
      return queue;
    }

    String message() {
      return "c" + number + ":" + ordinal;
    }
  }

  final NodeQueue queue;
  final ToChecker.Opened opened;
  final @Nullable Decoder decoder;
  @Nullable ConnectionEnd other;
  @Nullable String confirmedPeer;
  long closedUs = Long.MAX_VALUE;

  private final long number;
  private final Deque<Send> unreceived = new ArrayDeque<>(2);
  private long sendCount;

  ConnectionEnd(long number, NodeQueue queue, ToChecker.Opened opened, @Nullable Decoder decoder) {
    this.number = number;
    this.queue = queue;
    this.opened = opened;
    this.decoder = decoder;
  }

  Send addSend(Traffic traffic) {
    if (unreceived.size()
        >= (other == null && confirmedPeer == null ? MAX_UNRECEIVED_BY_STRANGER : MAX_UNRECEIVED)) {
      unreceived.removeFirst();
    }
    Send send = new Send(traffic);
    unreceived.addLast(send);
    return send;
  }

  /** The first send of this end that reaches a position. Positions must be asked for in order. */
  @Nullable Send sendReaching(long position) {
    while (!unreceived.isEmpty() && unreceived.getFirst().end < position) {
      unreceived.removeFirst();
    }
    return unreceived.peekFirst();
  }

  /** The node at the other end, or its address if it has no agent. */
  String peerName() {
    if (other != null) {
      return other.queue.node;
    }
    return confirmedPeer != null
        ? confirmedPeer
        : Words.address(opened.dialed() ? opened.route().listener() : opened.route().dialer());
  }
}
