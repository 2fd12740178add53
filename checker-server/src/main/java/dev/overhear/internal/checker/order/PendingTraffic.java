package dev.overhear.internal.checker.order;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.decode.Decoded;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.trace.Crossing;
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
  boolean fitsInLater() {
    return traffic.is(Traffic.STAMPED);
  }

  /**
   * Pairs a receive with its send. Even the end of the run must not release one whose send may be
   * on its way.
   */
  @Override
  boolean isReady(long promisedUs, boolean finishing) {
    if (!isReceive()) {
      return finishing || promisedUs > end.awaitsPeerUntilUs(traffic);
    }
    Send found = end.sendOf(traffic);
    send = found != null && found.state != Send.State.LOST ? found : null;
    // A stamp puts the send below the receive, so its node has promised it by now.
    return found != null
        || (traffic.is(Traffic.STAMPED) && !traffic.is(Traffic.AT_END))
        || promisedUs > timeUs + ConnectionMatcher.SKEW_US;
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
    settleSend();
    Decoder decoder = end.decoderOf(traffic);
    Decoded decoded = end.decode(traffic, send);
    boolean paired = receive && send != null;
    boolean nameless = !paired && end.doubtsPeer(traffic, feed) && decoded.isMessage();
    String peer = paired ? requireNonNull(send).origin.queue.node : end.peerOf(traffic);
    Crossing crossing = paired ? null : end.crossingOf(traffic, feed.connections());
    String message = send == null ? null : send.message();
    released =
        new TraceEvent(
            end.queue.node,
            feed.role,
            seq,
            clock,
            timeUs,
            kindOf(decoded),
            nameless ? null : peer,
            decoder == null ? null : decoder.channelName(),
            decoded.type(),
            decoded.fields(),
            crossing == null ? message : crossing.id(receive),
            receive ? traffic.is(Traffic.STAMPED) : null,
            nameless && decoded.failure() == null
                ? "its peer, at " + peer + ", may be a node whose reports are missing"
                : decoded.failure());
    return released;
  }

  private void settleSend() {
    if (send != null && isReceive()) {
      send.received = true;
    } else if (send != null && send.state == Send.State.PENDING) {
      send.state = Send.State.RELEASED;
      send.clock = clock;
    }
    if (!isReceive()
        && end instanceof ConnectionEnd connection
        && connection.isFirstUnstampedSend(traffic)) {
      feed.connections().countUnstamped(connection);
    }
  }

  private Event.Kind kindOf(Decoded decoded) {
    if (decoded.isMessage()) {
      return isReceive() ? Event.Kind.RECEIVED : Event.Kind.SENT;
    }
    return isReceive() ? Event.Kind.LINK_RECEIVED : Event.Kind.LINK_SENT;
  }
}
