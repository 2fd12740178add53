package dev.overhear.internal.checker.config;

import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Framing;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to observe, and how to read it.
 *
 * @param peers where the user vouches for an agent; port 0 is any
 * @param contentLimit the most bytes of one message that leave a JVM
 */
public record Config(
    boolean piggyback, int contentLimit, List<Channel> channels, List<InetSocketAddress> peers) {
  public static final int DEFAULT_CONTENT_LIMIT = 16 * 1024;
  public static final String DEFAULT_TYPE_FIELD = "type";

  /** With no file: every connection, with its framing and decoder guessed. */
  public static final Config DEFAULT =
      new Config(
          true,
          DEFAULT_CONTENT_LIMIT,
          List.of(
              new Channel(
                  null,
                  List.of(),
                  Framing.of(Framing.Style.GUESSED),
                  Decoding.GUESSED,
                  DEFAULT_TYPE_FIELD)),
          List.of());

  /** How a message's bytes become a type and fields. */
  public enum Decoding {
    /** JSON if it is an object, else text if it is text, else bytes. */
    GUESSED,
    JSON,
    TEXT,
    BYTES
  }

  /** The connections with one of some ports at either end, or with no ports all. */
  public record Channel(
      @Nullable String name,
      List<AgentConfig.PortRange> ports,
      Framing framing,
      Decoding decoding,
      String typeField) {}

  public AgentConfig forAgents() {
    return new AgentConfig(
        piggyback,
        contentLimit,
        channels.stream()
            .map(channel -> new AgentConfig.Channel(channel.ports(), channel.framing()))
            .toList(),
        peers);
  }
}
