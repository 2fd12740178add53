package dev.overhear.internal.protocol.message;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of the config that agents need.
 *
 * @param contentLimit the most bytes of one message that leave the JVM
 * @param peers where agents are known to be, without asking. Port 0 is any
 * @param channels the first that matches a connection applies to it
 */
public record AgentConfig(
    boolean piggyback,
    int contentLimit,
    List<Channel> channels,
    List<InetSocketAddress> peers,
    List<Tap> taps) {
  /** The channel of a connection that matches none: its content stays in the JVM. */
  public static final int NO_CHANNEL = -1;

  /** Ports from first to last, both included. */
  public record PortRange(int first, int last) {}

  /** Connections with one of these ports at either end; with no ports, all. */
  public record Channel(
      List<PortRange> ports,
      boolean tls,
      Framing toServer,
      Framing fromServer,
      boolean omitsSent,
      boolean omitsReceived) {
    boolean covers(int port) {
      for (PortRange range : ports) {
        if (range.first() <= port && port <= range.last()) {
          return true;
        }
      }
      return ports.isEmpty();
    }
  }

  /** Returns the index of the route's channel, or {@link #NO_CHANNEL}. */
  public int channelOf(Route route) {
    // The listener's port says what is spoken; the dialer's may fall in a range by chance.
    int index = indexCovering(route.listener().getPort());
    return index != NO_CHANNEL ? index : indexCovering(route.dialer().getPort());
  }

  /**
   * Returns the same index at both ends of a datagram, neither of which is known to be the server.
   */
  public int channelOfDatagram(int port, int otherPort) {
    int index = indexCovering(port);
    int other = indexCovering(otherPort);
    return index == NO_CHANNEL || other == NO_CHANNEL
        ? Math.max(index, other)
        : Math.min(index, other);
  }

  /** Returns null for {@link #NO_CHANNEL}. */
  public @Nullable Framing framingOf(int channel, boolean fromServer) {
    if (channel == NO_CHANNEL) {
      return null;
    }
    return fromServer ? channels.get(channel).fromServer() : channels.get(channel).toServer();
  }

  /** Whether no property needs the content of one direction of a route. */
  public boolean omits(Route route, boolean receiving) {
    int channel = channelOf(route);
    return channel != NO_CHANNEL
        && (receiving ? channels.get(channel).omitsReceived() : channels.get(channel).omitsSent());
  }

  /** Whether the route's framing applies to what TLS hides. */
  public boolean decrypts(Route route) {
    int channel = channelOf(route);
    return channel != NO_CHANNEL && channels.get(channel).tls();
  }

  public boolean hasTls() {
    for (Channel channel : channels) {
      if (channel.tls()) {
        return true;
      }
    }
    return false;
  }

  /** Whether stamps may come from a peer that nobody has confirmed. */
  public boolean expectsUnconfirmedStamps() {
    return piggyback && !peers.isEmpty();
  }

  /** Whether the user vouches that an agent reads what is sent to an address. */
  public boolean lists(InetSocketAddress address) {
    for (InetSocketAddress peer : peers) {
      if (peer.getAddress().equals(address.getAddress())
          && (peer.getPort() == 0 || peer.getPort() == address.getPort())) {
        return true;
      }
    }
    return false;
  }

  private int indexCovering(int port) {
    for (int i = 0; i < channels.size(); i++) {
      if (channels.get(i).covers(port)) {
        return i;
      }
    }
    return NO_CHANNEL;
  }

  void write(ByteBuffer out) {
    Wire.putBoolean(out, piggyback);
    out.putInt(contentLimit).putInt(channels.size());
    for (Channel channel : channels) {
      out.putInt(channel.ports().size());
      for (PortRange range : channel.ports()) {
        out.putChar((char) range.first()).putChar((char) range.last());
      }
      Wire.putBoolean(out, channel.tls());
      channel.toServer().write(out);
      channel.fromServer().write(out);
      Wire.putBoolean(out, channel.omitsSent());
      Wire.putBoolean(out, channel.omitsReceived());
    }
    Wire.putAddresses(out, peers);
    out.putInt(taps.size());
    for (Tap tap : taps) {
      tap.write(out);
    }
  }

  static AgentConfig read(ByteBuffer in) {
    boolean piggyback = Wire.getBoolean(in);
    int contentLimit = in.getInt();
    List<Channel> channels = new ArrayList<>();
    for (int i = in.getInt(); i > 0; i--) {
      List<PortRange> ports = new ArrayList<>();
      for (int j = in.getInt(); j > 0; j--) {
        ports.add(new PortRange(in.getChar(), in.getChar()));
      }
      channels.add(
          new Channel(
              ports,
              Wire.getBoolean(in),
              Framing.read(in),
              Framing.read(in),
              Wire.getBoolean(in),
              Wire.getBoolean(in)));
    }
    List<InetSocketAddress> peers = Wire.getAddresses(in);
    List<Tap> taps = new ArrayList<>();
    for (int i = in.getInt(); i > 0; i--) {
      taps.add(Tap.read(in));
    }
    return new AgentConfig(piggyback, contentLimit, channels, peers, taps);
  }
}
