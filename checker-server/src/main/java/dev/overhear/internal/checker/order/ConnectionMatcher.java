package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.decode.Decoder;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Brings the two ends of each connection together, by their addresses. */
final class ConnectionMatcher {
  private static final int MAX_UNMATCHED = 50_000;

  /** How far two nodes' ideas of the time may be apart. */
  static final long SKEW_US = 20_000;

  private record Place(Route route, String network, boolean dialed) {}

  private final List<Decoder> decoders;
  private final Map<Place, ConnectionEnd> unmatched = new LinkedHashMap<>();
  private long lastNumber;

  ConnectionMatcher(Config config) {
    decoders = config.channels().stream().map(Decoder::new).toList();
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
      end.other = other;
      other.other = end;
    } else {
      unmatched.put(new Place(opened.route(), scope, opened.dialed()), end);
      if (unmatched.size() > MAX_UNMATCHED) {
        unmatched.remove(unmatched.keySet().iterator().next());
      }
    }
    return end;
  }

  // Ports get reused. A server may accept long after the client has closed, but not the other way
  // round.
  private static boolean overlap(ConnectionEnd added, ConnectionEnd earlier) {
    return !added.opened.dialed() || earlier.closedUs > added.opened.timeUs() - SKEW_US;
  }
}
