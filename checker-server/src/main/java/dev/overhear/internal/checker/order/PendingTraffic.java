package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.decode.Decoded;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.protocol.message.Traffic;
import dev.overhear.property.Event;
import org.jspecify.annotations.Nullable;

/** A send or a receive. It is decoded, and its peer named, only when its turn has come. */
final class PendingTraffic extends PendingReport {

  final Origin end;

  /** The send that this is, or for a receive the one that it is paired with. */
  @Nullable Send send;

  /** Null until its turn has come. */
  @Nullable TraceEvent released;

  private final Feed feed;

  PendingTraffic(Feed feed, Traffic traffic, Origin end) {
    super(traffic);
    this.feed = feed;

    this.end = end;
    if (!isReceive()) {
      send = end.addSend(traffic);
      end.lastSend = this;
    }
  }

  boolean isReceive() {
    return traffic.is(Traffic.RECEIVED);
  }

  @Override
  void discard() {
    if (send != null) {
      send.state = Send.State.LOST;
    }
  }

  @Override
  TraceEntry release() {
    boolean receive = isReceive();
    if (send != null && !receive) {
      send.state = Send.State.RELEASED;
      send.clock = clock;
    } else if (send != null) {
      send.received = true;
    }
    Decoder decoder = end.decoderOf(traffic);
    Decoded decoded = end.decode(traffic);
    Event.Kind kind = receive ? Event.Kind.LINK_RECEIVED : Event.Kind.LINK_SENT;
    if (decoded.isMessage()) {
      kind = receive ? Event.Kind.RECEIVED : Event.Kind.SENT;
    }
    released =
        new TraceEvent(
            end.queue.node,
            feed.role,
            seq,
            clock,
            timeUs,
            kind,
            receive && send != null ? send.origin.queue.node : end.peerOf(traffic),
            decoder == null ? null : decoder.channelName(),
            decoded.type(),
            decoded.fields(),
            send == null ? null : send.message(),
            receive ? traffic.is(Traffic.STAMPED) : null,
            decoded.failure());
    return released;
  }
}
