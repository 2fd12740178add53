package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.decode.Redaction;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import java.io.Serializable;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Brings the two ends of each connection together: by their addresses, or behind NAT by a token.
 */
final class ConnectionMatcher implements Serializable {
  private static final int MAX_UNMATCHED = 50_000;

  /** How far two nodes' ideas of the time may be apart. */
  static final long SKEW_US = 20_000;

  /**
   * How long a send through a proxy, or to a peer that could not be asked, waits for its reader, so
   * that it can name it.
   */
  static final long LINK_WAIT_US = 1_000_000;

  private static final long LATE_ACCEPT_US = 5 * SKEW_US;

  /** How long the sends of a closed connection wait for an agent to turn up at its other end. */
  private static final long STRANGER_US = 60_000_000;

  private static final int MAX_CLOSED_ALONE = 1_000;

  private record Place(Route route, String network, boolean dialed) implements Serializable {}

  private final List<ChannelDecoders> decoders;
  private final Map<Place, ConnectionEnd> unmatched = new LinkedHashMap<>();
  private final Map<Long, ConnectionEnd> byToken = new LinkedHashMap<>();
  private final DatagramMatcher datagrams;
  private final AgentConfig config;
  private final Deque<ConnectionEnd> closedAlone = new ArrayDeque<>();
  final Map<Unstamped, Long> unstamped = new EnumMap<>(Unstamped.class);
  long lastNumber;

  /** The peers that report to other checkers. */
  final Set<String> foreignNodes = new HashSet<>();

  ConnectionMatcher(Config config) {
    decoders =
        config.channels().stream()
            .map(channel -> new ChannelDecoders(channel, new Redaction(config.redact())))
            .toList();
    this.config = config.forAgents();
    datagrams = new DatagramMatcher(this.config, decoders);
  }

  Stream<Object> fixtures() {
    return Stream.concat(
        Stream.of(config),
        decoders.stream().flatMap(channel -> Stream.of(channel.toServer(), channel.fromServer())));
  }

  void close(Origin origin, long timeUs) {
    origin.closedUs = timeUs;
    if (origin instanceof ConnectionEnd end && !end.knowsPeer()) {
      closedAlone.add(end);
    }
    while (!closedAlone.isEmpty()
        && (closedAlone.size() > MAX_CLOSED_ALONE
            || closedAlone.element().closedUs < timeUs - STRANGER_US)) {
      ConnectionEnd oldest = closedAlone.remove();
      if (!oldest.knowsPeer()) {
        oldest.forgetSends();
      }
    }
  }

  void countUnstamped(ConnectionEnd end) {
    Unstamped reason = end.knowsPeer() ? Unstamped.NOT_CONFIRMED : Unstamped.NO_AGENT;
    if (!config.piggyback() || end.opened.adopted()) {
      reason = config.piggyback() ? Unstamped.ALREADY_OPEN : Unstamped.PIGGYBACK_OFF;
    }
    unstamped.merge(reason, 1L, Long::sum);
  }

  ConnectionEnd plaintextOf(ConnectionEnd end) {
    return end.plaintext(() -> ++lastNumber);
  }

  /** A node of another checker has been found at one end of a route: the asker's, or the other. */
  void foreign(Kin.Inquiry inquiry, boolean asking, long nowUs) {
    foreignNodes.add(inquiry.asker().node());
    InetSocketAddress address = asking ? inquiry.route().dialer() : inquiry.route().listener();
    if (address.getAddress().isAnyLocalAddress() && inquiry.route().isLoopback()) {
      address = new InetSocketAddress(inquiry.route().listener().getAddress(), address.getPort());
    }
    if (inquiry.end() == End.DATAGRAM) {
      datagrams.foreign(inquiry.asker().node(), address, inquiry.network(), nowUs);
    }
  }

  DatagramEnd bind(NodeQueue queue, String network, ToChecker.Bound bound) {
    return datagrams.open(++lastNumber, queue, network, bound);
  }

  void link(ConnectionEnd end, ToChecker.Linked linked, long nowUs) {
    end.linked(linked);
    if (!config.expectsUnconfirmedStamps()) {
      return;
    }
    ConnectionEnd other = byToken.remove(linked.token());
    if (other != null) {
      end.join(other);
    } else {
      end.linkDueUs = linked.written() ? nowUs + LINK_WAIT_US : end.linkDueUs;
      Bounded.put(byToken, linked.token(), end, MAX_UNMATCHED);
    }
  }

  ConnectionEnd open(NodeQueue queue, String network, ToChecker.Opened opened) {
    int channel = opened.channel();
    ConnectionEnd end =
        new ConnectionEnd(
            ++lastNumber,
            queue,
            opened,
            channel >= 0 && channel < decoders.size() ? decoders.get(channel) : null);
    String scope = opened.route().isLoopback() ? network : "";
    ConnectionEnd other = unmatched.remove(new Place(opened.route(), scope, !opened.dialed()));
    if (other != null && overlap(end, other)) {
      end.join(other);
    }
    if (end.other == null || isDoubtful(end, end.other)) {
      Bounded.put(unmatched, new Place(opened.route(), scope, opened.dialed()), end, MAX_UNMATCHED);
    }
    return end;
  }

  // Ports get reused. A server may accept long after the client has closed, but not the other way
  // round.
  private static boolean overlap(ConnectionEnd added, ConnectionEnd earlier) {
    long openUntilUs = earlier.other == null ? earlier.closedUs : earlier.opened.timeUs();
    return !added.opened.dialed() || openUntilUs > added.opened.timeUs() - SKEW_US;
  }

  /** The dial may be left over from an earlier connection, and the right one not yet reported. */
  private static boolean isDoubtful(ConnectionEnd added, ConnectionEnd dial) {
    return !added.opened.dialed() && dial.closedUs < added.opened.timeUs() - LATE_ACCEPT_US;
  }
}
