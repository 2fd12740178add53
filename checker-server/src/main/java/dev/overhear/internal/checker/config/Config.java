package dev.overhear.internal.checker.config;

import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.property.Event;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What to observe, and how to read it.
 *
 * @param peers where the user vouches for an agent; port 0 is any
 * @param contentLimit the most bytes of one message that leave a JVM
 */
public record Config(
    boolean piggyback,
    int contentLimit,
    List<Channel> channels,
    List<InetSocketAddress> peers,
    List<TapConfig> taps,
    List<String> redact,
    @Nullable Reporting report,
    Faults faults) {
  /** Which content agents send: what the properties can match, or all. */
  public enum Reporting {
    USED,
    ALL
  }

  public static final int DEFAULT_CONTENT_LIMIT = 16 * 1024;

  /** With no file: every connection, with its framing and decoder guessed. */
  public static final Config DEFAULT =
      new Config(
          true,
          DEFAULT_CONTENT_LIMIT,
          List.of(new Channel(null, List.of(), false, Reading.GUESSED, Reading.GUESSED, Set.of())),
          List.of(),
          List.of(),
          List.of(),
          null,
          Faults.NONE);

  /** How one direction of a channel is read. */
  public record Reading(Framing framing, Decoding decoding, String typeField) {
    static final Reading GUESSED =
        new Reading(Framing.Plain.GUESSED, Decoding.Plain.GUESSED, "type");
  }

  /**
   * The connections with one of some ports at either end, or with no ports all.
   *
   * @param omitted the kinds of event whose content no property needs
   */
  public record Channel(
      @Nullable String name,
      List<AgentConfig.PortRange> ports,
      boolean tls,
      Reading toServer,
      Reading fromServer,
      Set<Event.Kind> omitted) {}

  public Config withSeed(long seed) {
    return new Config(
        piggyback,
        contentLimit,
        channels,
        peers,
        taps,
        redact,
        report,
        new Faults(seed, faults.rules()));
  }

  public AgentConfig forAgents() {
    return new AgentConfig(
        piggyback,
        contentLimit,
        channels.stream()
            .map(
                channel ->
                    new AgentConfig.Channel(
                        channel.ports(),
                        channel.tls(),
                        channel.toServer().framing(),
                        channel.fromServer().framing(),
                        channel.omitted().contains(Event.Kind.SENT),
                        channel.omitted().contains(Event.Kind.RECEIVED)))
            .toList(),
        peers,
        taps.stream().map(TapConfig::tap).toList());
  }
}
