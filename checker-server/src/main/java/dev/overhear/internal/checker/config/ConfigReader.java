package dev.overhear.internal.checker.config;

import dev.overhear.internal.checker.files.Yaml;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.property.DecoderPlugin;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a config file, and rejects whatever it does not understand. */
public final class ConfigReader {
  private static final int MAX_CONTENT_LIMIT = 1024 * 1024;
  private static final int MAX_PORT = 0xffff;
  private static final List<String> READING_KEYS = List.of("framing", "decoder", "type-field");

  private static final Pattern PEER = Pattern.compile("(\\[[^]]+]|[^:]+)(?::(\\d+))?");

  private ConfigReader() {}

  /** Takes the decoders that plugins have added, by name. */
  public static Config read(Path file, Map<String, DecoderPlugin> plugins) {
    Map<String, Yaml> root =
        Yaml.read(file)
            .map(
                List.of(
                    "piggyback",
                    "content-limit",
                    "channels",
                    "peers",
                    "taps",
                    "redact",
                    "report",
                    "faults"));
    Yaml piggyback = root.get("piggyback");
    Yaml limit = root.get("content-limit");
    Yaml channels = root.get("channels");
    Yaml peers = root.get("peers");
    Yaml taps = root.get("taps");
    Yaml redact = root.get("redact");
    Yaml report = root.get("report");
    Yaml faults = root.get("faults");
    List<Config.Channel> known =
        channels == null
            ? Config.DEFAULT.channels()
            : channels(channels, new DecodingReader(file, plugins));
    return new Config(
        piggyback == null || piggyback.oneOf(List.of("auto", "off")).equals("auto"),
        limit == null ? Config.DEFAULT_CONTENT_LIMIT : limit.integer(16, MAX_CONTENT_LIMIT),
        known,
        peers == null ? List.of() : peers.list().stream().map(ConfigReader::peer).toList(),
        taps == null ? List.of() : taps.list().stream().flatMap(TapConfig::read).toList(),
        redact == null ? List.of() : redact.list().stream().map(Yaml::text).toList(),
        report == null
            ? null
            : Config.Reporting.valueOf(
                report.oneOf(List.of("used", "all")).toUpperCase(Locale.ROOT)),
        faults == null ? Faults.NONE : new FaultReader(known).read(faults));
  }

  private static List<Config.Channel> channels(Yaml list, DecodingReader decoders) {
    List<Config.Channel> channels = new ArrayList<>();
    for (Yaml item : list.list()) {
      Config.Channel channel = channel(item, decoders);
      for (Config.Channel earlier : channels) {
        if (Objects.equals(earlier.name(), channel.name())) {
          throw item.error("there are two channels named '" + channel.name() + "'; rename one");
        } else if (earlier.ports().isEmpty()) {
          throw item.error(
              "the channel '"
                  + channel.name()
                  + "' would never be used, since '"
                  + earlier.name()
                  + "' has no ports and takes every connection; move that one to the end");
        }
      }
      channels.add(channel);
    }
    return channels;
  }

  private static Config.Channel channel(Yaml item, DecodingReader decoders) {
    Map<String, Yaml> keys =
        item.map(
            Stream.concat(
                    Stream.of("name", "ports", "tls", "to-server", "from-server"),
                    READING_KEYS.stream())
                .toList());
    Yaml ports = keys.get("ports");
    Yaml tls = keys.get("tls");
    if (ports != null && ports.list().isEmpty()) {
      throw ports.error("'ports' is empty; list some, or leave it out for all");
    }
    return new Config.Channel(
        item.required("name").text(),
        ports == null ? List.of() : ports.list().stream().map(ConfigReader::portRange).toList(),
        tls != null && tls.oneOf(List.of("true", "false")).equals("true"),
        reading(keys, "to-server", decoders),
        reading(keys, "from-server", decoders),
        Set.of());
  }

  /** A direction's own keys win over the channel's. */
  private static Config.Reading reading(
      Map<String, Yaml> channel, String direction, DecodingReader decoders) {
    Map<String, Yaml> keys = new HashMap<>(channel);
    Yaml own = channel.get(direction);
    keys.putAll(own == null ? Map.of() : own.map(READING_KEYS));
    Yaml framing = keys.get("framing");
    Yaml decoder = keys.get("decoder");
    Yaml typeField = keys.get("type-field");
    Decoding decoding = decoder == null ? Decoding.Plain.GUESSED : decoders.read(decoder);
    if (framing == null
        && decoder != null
        && (decoding instanceof Decoding.Struct || decoding instanceof Decoding.Protobuf)) {
      throw decoder.error("binary messages need a 'framing', such as length-prefixed or datagram");
    }
    return new Config.Reading(
        framing == null ? framingFor(decoding) : FramingReader.read(framing),
        decoding,
        typeField == null ? Config.Reading.GUESSED.typeField() : typeField.text());
  }

  private static Framing framingFor(Decoding decoding) {
    if (decoding == Decoding.Plain.HTTP) {
      return Framing.Plain.HTTP;
    }
    return decoding == Decoding.Plain.RESP ? Framing.Plain.RESP : Framing.Plain.GUESSED;
  }

  /** Whether a plugin may not call its decoder this. */
  public static boolean isBuiltInDecoder(String name) {
    return DecodingReader.NAMES.contains(name);
  }

  private static InetSocketAddress peer(Yaml item) {
    Matcher form = PEER.matcher(item.text());
    if (!form.matches()) {
      throw item.error(
          "a peer is HOST or HOST:PORT, with an IPv6 address in brackets; not '"
              + item.text()
              + "'");
    }
    InetSocketAddress address =
        new InetSocketAddress(
            form.group(1), form.group(2) == null ? 0 : item.integer(form.group(2), 1, MAX_PORT));
    if (address.isUnresolved()) {
      throw item.error("there is no host named '" + form.group(1) + "'");
    }
    return address;
  }

  private static AgentConfig.PortRange portRange(Yaml item) {
    String[] ends = item.text().split("(?<=\\d)\\s*-\\s*", 2);
    int first = item.integer(ends[0], 1, MAX_PORT);
    return new AgentConfig.PortRange(first, item.integer(ends[ends.length - 1], first, MAX_PORT));
  }
}
