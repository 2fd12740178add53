package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The part of the config that agents need.
 *
 * @param contentLimit the most bytes of one message that leave the JVM
 * @param channels the first that matches a connection applies to it
 */
public record AgentConfig(boolean piggyback, int contentLimit, List<Channel> channels) {
  /** The channel of a connection that matches none: its content stays in the JVM. */
  public static final int NO_CHANNEL = -1;

  /** Ports from first to last, both included. */
  public record PortRange(int first, int last) {}

  /** Connections with one of these ports at either end; with no ports, all. */
  public record Channel(List<PortRange> ports, Framing framing) {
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
      channel.framing().write(out);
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
      channels.add(new Channel(ports, Framing.read(in)));
    }
    return new AgentConfig(piggyback, contentLimit, channels);
  }
}
