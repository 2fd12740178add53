package dev.overhear.internal.checker.order;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Knows whose each UDP address is, and pairs datagrams. */
final class DatagramMatcher implements Serializable {
  private static final int MAX_SENDS = 100_000;
  private static final int MAX_COPIES = 1_024;
  private static final int MAX_SOCKETS = 50_000;

  /**
   * A datagram may wait in a buffer for this long after its sender has closed, and still be named.
   */
  private static final long LINGER_US = 10_000_000;

  /**
   * A stamped datagram is known by its clock; any other by its sender, its content, and the port
   * that it went to.
   */
  private record Identity(long stampOrSender, int port, long size, int contentHash)
      implements Serializable {}

  private record Copy(Send send, InetSocketAddress target) implements Serializable {}

  private final AgentConfig config;
  private final List<ChannelDecoders> decoders;
  private final Map<Integer, Deque<DatagramEnd>> byPort = new HashMap<>();
  private final Deque<DatagramEnd> sockets = new ArrayDeque<>();
  private final Map<Identity, Deque<Copy>> sends = new LinkedHashMap<>();

  /** The sockets of other checkers' nodes, by their address, and for loopback their network. */
  private final Map<List<Object>, DatagramEnd> foreign = new LinkedHashMap<>();

  private int remembered;

  DatagramMatcher(AgentConfig config, List<ChannelDecoders> decoders) {
    this.config = config;
    this.decoders = decoders;
  }

  DatagramEnd open(long number, NodeQueue queue, String network, ToChecker.Bound bound) {
    DatagramEnd end = new DatagramEnd(number, queue, bound, network, this);
    byPort.computeIfAbsent(bound.address().getPort(), port -> new ArrayDeque<>(1)).addLast(end);
    sockets.addLast(end);
    // Closed sockets make way first, so a long-lived server is not forgotten for its many
    // short-lived clients.
    if (sockets.size() > MAX_SOCKETS) {
      DatagramEnd oldest =
          sockets.stream()
              .filter(socket -> socket.closedUs != Long.MAX_VALUE)
              .findFirst()
              .orElse(sockets.getFirst());
      sockets.remove(oldest);
      requireNonNull(byPort.get(oldest.bound.address().getPort())).remove(oldest);
    }
    return end;
  }

  /** A node of another checker has been confirmed at an address, at the given time. */
  void foreign(String node, InetSocketAddress address, String network, long nowUs) {
    DatagramEnd end =
        new DatagramEnd(
            0,
            new NodeQueue(node),
            new ToChecker.Bound(0, nowUs, address, List.of()),
            network,
            this);
    end.closedUs = nowUs;
    Bounded.put(foreign, placeOf(address, network), end, MAX_SOCKETS);
  }

  boolean knowsForeigners() {
    return !foreign.isEmpty();
  }

  @Nullable Decoder decoderOf(int port, int otherPort) {
    int channel = config.channelOfDatagram(port, otherPort);
    return channel == AgentConfig.NO_CHANNEL ? null : decoders.get(channel).toServer();
  }

  /**
   * The socket that had the peer's address at the time. For a receive, also one that has just
   * closed.
   */
  @Nullable DatagramEnd peerOf(Traffic traffic, DatagramEnd own) {
    InetSocketAddress address = traffic.datagramPeer();
    DatagramEnd found = null;
    for (DatagramEnd candidate : socketsOn(address.getPort())) {
      // Reports run ahead of the order, so the port's next owner may be known already.
      if (mayBePeer(candidate, traffic, own)
          && (found == null || candidate.bound.timeUs() <= traffic.timeUs())) {
        found = candidate;
      }
    }
    if (found != null || foreign.isEmpty()) {
      return found;
    }
    found = foreign.get(placeOf(address, own.network));
    return found != null && found.closedUs > traffic.timeUs() - LINGER_US ? found : null;
  }

  private Deque<DatagramEnd> socketsOn(int port) {
    return byPort.getOrDefault(port, new ArrayDeque<>(0));
  }

  private static boolean mayBePeer(DatagramEnd candidate, Traffic traffic, DatagramEnd own) {
    return candidate.isAt(
        traffic.datagramPeer(),
        own.network,
        traffic.timeUs() - (traffic.is(Traffic.RECEIVED) ? LINGER_US : 0));
  }

  private static List<Object> placeOf(InetSocketAddress address, String network) {
    return List.of(address, address.getAddress().isLoopbackAddress() ? network : "");
  }

  void remember(Send send, DatagramEnd sender, Traffic traffic) {
    Identity identity =
        traffic.is(Traffic.STAMPED)
            ? stamped(traffic.clock(), traffic)
            : unstamped(sender, traffic.span(), traffic);
    Deque<Copy> copies = sends.computeIfAbsent(identity, key -> new ArrayDeque<>(1));
    copies.addLast(new Copy(send, traffic.datagramPeer()));
    remembered++;
    if (copies.size() > MAX_COPIES) {
      copies.removeFirst();
      remembered--;
    }
    for (Iterator<Deque<Copy>> oldest = sends.values().iterator();
        remembered > MAX_SENDS;
        oldest.remove()) {
      remembered -= oldest.next().size();
    }
  }

  /**
   * Of equal datagrams it takes the earliest that has not been received, since that claims the
   * least causality.
   */
  @Nullable Send sendOf(Traffic receive, DatagramEnd receiver) {
    if (receive.is(Traffic.STAMPED)) {
      DatagramEnd sender = peerOf(receive, receiver);
      return among(stamped(receive.end(), receive), copy -> copy.send().origin == sender, receive);
    }
    // The sender may have closed, and another socket have its port, before the datagram is read.
    boolean takenOver = false;
    for (Iterator<DatagramEnd> latest = socketsOn(receive.span()).descendingIterator();
        latest.hasNext(); ) {
      DatagramEnd sender = latest.next();
      if (mayBePeer(sender, receive, receiver)) {
        Send send = unstampedSendOf(receive, receiver, sender);
        // A repeat of what an earlier owner sent is more likely the present one's own.
        if (send != null && !(takenOver && send.received)) {
          return send;
        }
        takenOver |= sender.bound.timeUs() <= receive.timeUs();
      }
    }
    return null;
  }

  private @Nullable Send unstampedSendOf(
      Traffic receive, DatagramEnd receiver, DatagramEnd sender) {
    Send send =
        among(
            unstamped(sender, receiver.bound.address().getPort(), receive),
            copy -> receiver.isAt(copy.target(), sender.network, Long.MIN_VALUE),
            receive);
    return send != null && send.timeUs <= receive.timeUs() + ConnectionMatcher.SKEW_US
        ? send
        : null;
  }

  /**
   * Two nodes may use one clock value, and two machines one port, so the addressed copies come
   * first. Behind NAT or in a broadcast, none has the right address.
   */
  private @Nullable Send among(Identity identity, Predicate<Copy> addressed, Traffic receive) {
    Deque<Copy> copies = sends.get(identity);
    return copies == null
        ? null
        : next(
            copies,
            copies.stream().anyMatch(addressed) ? addressed : copy -> true,
            receive.timeUs() + ConnectionMatcher.SKEW_US);
  }

  /** The copy that it returns stays, since a datagram can be received more than once. */
  private Send next(Deque<Copy> copies, Predicate<Copy> eligible, long latestUs) {
    Copy chosen = copies.stream().filter(eligible).findFirst().orElseThrow();
    while (chosen.send().received) {
      Optional<Copy> later = copies.stream().filter(eligible).skip(1).findFirst();
      if (later.isEmpty() || later.get().send().timeUs > latestUs) {
        break;
      }
      copies.remove(chosen);
      remembered--;
      chosen = later.get();
    }
    return chosen.send();
  }

  private static Identity stamped(long clock, Traffic traffic) {
    return new Identity(clock, -1, traffic.size(), traffic.message().hashCode());
  }

  private static Identity unstamped(DatagramEnd sender, int targetPort, Traffic traffic) {
    return new Identity(sender.number, targetPort, traffic.size(), traffic.message().hashCode());
  }
}
