package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Crossing;
import dev.overhear.internal.protocol.message.Addresses;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A UDP socket. Its peers are found by address, and its receives find their sends by stamp or by
 * content.
 */
final class DatagramEnd extends Origin {
  final ToChecker.Bound bound;
  final String network;

  private final DatagramMatcher matcher;

  DatagramEnd(
      long number,
      NodeQueue queue,
      ToChecker.Bound bound,
      String network,
      DatagramMatcher matcher) {
    super(number, queue);
    this.bound = bound;
    this.network = network;
    this.matcher = matcher;
  }

  /** Whether this socket is the one at an address, as seen from a network at a time. */
  boolean isAt(InetSocketAddress address, String seenFrom, long timeUs) {
    boolean here =
        address.getAddress().isLoopbackAddress()
            ? network.equals(seenFrom)
            : bound.address().equals(address) || bound.aliases().contains(address);
    return here && Addresses.covers(bound.address(), address) && closedUs > timeUs;
  }

  @Override
  Send addSend(Traffic traffic) {
    Send send = newSend(traffic);
    if (!traffic.is(Traffic.DISPLACED)) {
      matcher.remember(send, this, traffic);
    }
    return send;
  }

  /** A datagram is known by its content, so a corrupted one must be known by that too. */
  @Override
  void hit(Traffic fault, Traffic sent, Send send) {
    if (fault.faultAction() == FaultAction.CORRUPT
        && fault.size() >= 0
        && fault.size() < sent.message().remaining()) {
      ByteBuffer content =
          ByteBuffer.allocate(sent.content().remaining()).put(sent.content().duplicate()).flip();
      int at = Addresses.MAPPED_BYTES + (int) fault.size();
      content.put(at, (byte) (content.get(at) ^ 1));
      matcher.remember(
          send,
          this,
          new Traffic(
              sent.flags(),
              sent.socket(),
              sent.clock(),
              sent.timeUs(),
              sent.end(),
              sent.span(),
              sent.size(),
              content));
    }
  }

  @Override
  @Nullable Send sendOf(Traffic receive) {
    return matcher.sendOf(receive, this);
  }

  @Override
  @Nullable Crossing crossingOf(Traffic traffic, ConnectionMatcher connections) {
    DatagramEnd peer =
        connections.foreignNodes.isEmpty() || !traffic.is(Traffic.STAMPED)
            ? null
            : matcher.peerOf(traffic, this);
    if (peer == null || !connections.foreignNodes.contains(peer.queue.node)) {
      return null;
    }
    return new Crossing(
        traffic.is(Traffic.RECEIVED)
            ? peer.queue.node + "@" + traffic.end()
            : queue.node + "@" + traffic.clock(),
        0,
        1);
  }

  @Override
  boolean doubtsPeer(Traffic traffic, Feed feed) {
    return (feed.othersMissedSince(traffic.timeUs() - ConnectionMatcher.SKEW_US)
            || (traffic.is(Traffic.STAMPED) && matcher.knowsForeigners()))
        && matcher.peerOf(traffic, this) == null;
  }

  /** The port may be bound while the datagram is on its way. */
  @Override
  long awaitsPeerUntilUs(Traffic send) {
    return send.is(Traffic.STAMPED) || matcher.peerOf(send, this) != null
        ? Long.MIN_VALUE
        : send.timeUs() + ConnectionMatcher.SKEW_US;
  }

  @Override
  String peerOf(Traffic traffic) {
    DatagramEnd peer = matcher.peerOf(traffic, this);
    return peer != null ? peer.queue.node : Words.address(traffic.datagramPeer());
  }

  @Override
  @Nullable Decoder decoderOf(Traffic traffic) {
    return matcher.decoderOf(bound.address().getPort(), traffic.span());
  }
}
