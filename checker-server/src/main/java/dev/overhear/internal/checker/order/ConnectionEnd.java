package dev.overhear.internal.checker.order;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.decode.Decoded;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.checker.decode.Exchanges;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Crossing;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One end of a connection. Receives find their sends by position in the byte stream. */
final class ConnectionEnd extends Origin {
  /** More than fit in a socket's buffers, for a peer that is known to have an agent. */
  private static final int MAX_UNRECEIVED = 1 << 20;

  /** For a peer that may never report a receive. */
  private static final int MAX_UNRECEIVED_BY_STRANGER = 1 << 10;

  final ToChecker.Opened opened;
  @Nullable ConnectionEnd other;
  @Nullable String confirmedPeer;
  long linkDueUs = Long.MIN_VALUE;

  private final @Nullable ChannelDecoders decoders;
  private @Nullable Exchanges exchanges;
  private @Nullable ConnectionEnd inner;
  private @Nullable ConnectionEnd outer;

  /** The random tokens of its stamped streams, which both ends know. */
  private @Nullable String sentToken;

  private @Nullable String receivedToken;
  private @Nullable String address;
  private long sentUpTo;
  private long receivedUpTo;
  private boolean missedBytes;
  private boolean hasSent;

  /**
   * Settled by its first traffic, by when an agent at the other end would have reported it or been
   * asked.
   */
  private @Nullable Boolean mayHaveAgent;

  private final Deque<Placement> unreceived = new ArrayDeque<>(2);
  private @Nullable Send overtaken;

  private @Nullable Send doubled;

  ConnectionEnd(
      long number, NodeQueue queue, ToChecker.Opened opened, @Nullable ChannelDecoders decoders) {
    super(number, queue);
    this.opened = opened;
    this.decoders = decoders;
  }

  boolean knowsPeer() {
    return outer != null ? outer.knowsPeer() : other != null || confirmedPeer != null;
  }

  /** The stream that TLS hides in this one. The supplier gives it a number, once. */
  ConnectionEnd plaintext(LongSupplier numbers) {
    if (inner == null) {
      inner = new ConnectionEnd(numbers.getAsLong(), queue, opened, decoders);
      inner.outer = this;
    }
    return inner;
  }

  boolean isFirstUnstampedSend(Traffic send) {
    boolean first = !hasSent;
    hasSent = true;
    return first && outer == null && !send.is(Traffic.STAMPED);
  }

  /** No receive will be reported of what it has sent. */
  void forgetSends() {
    unreceived.clear();
    if (inner != null) {
      inner.forgetSends();
    }
  }

  /** With no name, an agent may still turn up at the other end, and is waited for a while. */
  void named(String peer, long nowUs) {
    if (!peer.isEmpty()) {
      confirmedPeer = peer;
    } else {
      mayHaveAgent = true;
      linkDueUs = nowUs + ConnectionMatcher.LINK_WAIT_US;
    }
  }

  void linked(ToChecker.Linked linked) {
    String token = Long.toUnsignedString(linked.token(), Character.MAX_RADIX);
    sentToken = linked.written() ? token : sentToken;
    receivedToken = linked.written() ? receivedToken : token;
  }

  @Override
  @Nullable Crossing crossingOf(Traffic traffic, ConnectionMatcher matcher) {
    ConnectionEnd wire = outer == null ? this : outer;
    String token = traffic.is(Traffic.RECEIVED) ? wire.receivedToken : wire.sentToken;
    return wire.other != null
            || token == null
            || !matcher.foreignNodes.contains(wire.confirmedPeer)
            || traffic.is(Traffic.DISPLACED)
        ? null
        : new Crossing(
            outer == null ? token : token + "t", traffic.end() - traffic.span(), traffic.end());
  }

  void join(ConnectionEnd otherEnd) {
    other = otherEnd;
    otherEnd.other = this;
  }

  @Override
  Send addSend(Traffic traffic) {
    Send send = newSend(traffic);
    if (!traffic.is(Traffic.DISPLACED)) {
      place(send, traffic.end(), traffic.span());
    }
    return send;
  }

  @Override
  void hit(Traffic fault, Traffic sent, Send send) {
    if (fault.faultAction() == FaultAction.REORDER) {
      overtaken = send;
    } else if (fault.faultAction() == FaultAction.DUPLICATE) {
      doubled = send;
    }
  }

  void placed(ToChecker.Placed placed) {
    Send send =
        overtaken != null && overtaken.reportedClock == placed.sendClock() ? overtaken : doubled;
    if (send != null && send.reportedClock == placed.sendClock()) {
      place(send, placed.end(), placed.span());
    }
  }

  private void place(Send send, long end, int span) {
    boolean stranger = !knowsPeer() && linkDueUs == Long.MIN_VALUE;
    if (unreceived.size()
        >= (stranger || opened.adopted() ? MAX_UNRECEIVED_BY_STRANGER : MAX_UNRECEIVED)) {
      unreceived.removeFirst();
    }
    unreceived.addLast(new Placement(send, end - span, end));
  }

  @Override
  @Nullable Send sendOf(Traffic receive) {
    findOtherPlaintext();
    if (other == null) {
      return null;
    }
    Deque<Placement> sends = other.unreceived;
    if (opened.adopted() || other.opened.adopted()) {
      sends.clear();
    }
    while (!sends.isEmpty() && sends.getFirst().end() < receive.end()) {
      sends.removeFirst();
    }
    Placement first = sends.peekFirst();
    return first != null && first.start() < receive.end() ? first.send() : null;
  }

  @Override
  boolean doubtsPeer(Traffic traffic, Feed feed) {
    if (outer != null || knowsPeer()) {
      return outer != null && outer.doubtsPeer(traffic, feed);
    }
    mayHaveAgent =
        mayHaveAgent != null
            ? mayHaveAgent
            : feed.othersMissedSince(opened.timeUs() - ConnectionMatcher.SKEW_US);
    return mayHaveAgent;
  }

  @Override
  String peerOf(Traffic traffic) {
    if (outer != null) {
      return outer.peerOf(traffic);
    } else if (other != null) {
      return other.queue.node;
    }
    if (confirmedPeer == null && address == null) {
      address =
          Words.address(opened.dialed() ? opened.route().listener() : opened.route().dialer());
    }
    return requireNonNull(confirmedPeer != null ? confirmedPeer : address);
  }

  @Override
  @Nullable Decoder decoderOf(Traffic traffic) {
    if (decoders == null) {
      return null;
    }
    return isFromServer(traffic) ? decoders.fromServer() : decoders.toServer();
  }

  @Override
  Decoded decode(Traffic traffic, @Nullable Send send) {
    boolean receive = traffic.is(Traffic.RECEIVED);
    missedBytes |=
        opened.adopted() || traffic.end() - traffic.span() != (receive ? receivedUpTo : sentUpTo);
    receivedUpTo = receive ? traffic.end() : receivedUpTo;
    sentUpTo = receive ? sentUpTo : traffic.is(Traffic.DISPLACED) ? -1 : traffic.end();
    Decoded decoded = super.decode(traffic, send);
    if (!traffic.is(Traffic.HTTP | Traffic.RESP)) {
      return decoded;
    }
    exchanges = exchanges == null ? new Exchanges() : exchanges;
    if (missedBytes) {
      exchanges.losePlace();
    }
    // The dialing end is reported before its first request, so both ends know its number.
    findOtherPlaintext();
    return exchanges.match(traffic, decoded, isFromServer(traffic), sharedName());
  }

  /**
   * Where the other end reports to another checker, only the token of the requests' stream is known
   * to both.
   */
  private String sharedName() {
    ConnectionEnd wire = outer == null ? this : outer;
    String token = opened.dialed() ? wire.sentToken : wire.receivedToken;
    if (wire.other == null && wire.confirmedPeer != null && token != null) {
      return "x" + token;
    }
    return queue.prefix + "x" + (opened.dialed() || other == null ? number : other.number);
  }

  @Override
  long awaitsPeerUntilUs(Traffic send) {
    return !knowsPeer() ? linkDueUs : Long.MIN_VALUE;
  }

  private boolean isFromServer(Traffic traffic) {
    return opened.dialed() == traffic.is(Traffic.RECEIVED);
  }

  private void findOtherPlaintext() {
    if (outer != null && outer.other != null) {
      other = outer.other.inner;
    }
  }
}
