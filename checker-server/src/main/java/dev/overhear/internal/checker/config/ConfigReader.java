package dev.overhear.internal.checker.config;

import dev.overhear.internal.checker.files.Yaml;
import dev.overhear.internal.protocol.message.AgentConfig;
import dev.overhear.internal.protocol.message.Framing;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a config file, and rejects whatever it does not understand. */
public final class ConfigReader {
  private static final int MAX_CONTENT_LIMIT = 1024 * 1024;
  private static final int MAX_PORT = 0xffff;
  private static final String LENGTH_PREFIXED = "length-prefixed";
  private static final List<String> FRAMINGS =
      List.of("lines", LENGTH_PREFIXED, "chunks", "datagram");

  private static final Pattern PEER = Pattern.compile("(\\[[^]]+]|[^:]+)(?::(\\d+))?");

  private ConfigReader() {}

  public static Config read(Path file) {
    Map<String, Yaml> root =
        Yaml.read(file).map(List.of("piggyback", "content-limit", "channels", "peers"));
    Yaml piggyback = root.get("piggyback");
    Yaml limit = root.get("content-limit");
    Yaml channels = root.get("channels");
    Yaml peers = root.get("peers");
    return new Config(
        piggyback == null || piggyback.oneOf(List.of("auto", "off")).equals("auto"),
        limit == null ? Config.DEFAULT_CONTENT_LIMIT : limit.integer(16, MAX_CONTENT_LIMIT),
        channels == null ? Config.DEFAULT.channels() : channels(channels),
        peers == null ? List.of() : peers.list().stream().map(ConfigReader::peer).toList());
  }

  private static List<Config.Channel> channels(Yaml list) {
    List<Config.Channel> channels = new ArrayList<>();
    for (Yaml item : list.list()) {
      Config.Channel channel = channel(item);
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

  private static Config.Channel channel(Yaml item) {
    Map<String, Yaml> keys = item.map(List.of("name", "ports", "framing", "decoder", "type-field"));
    Yaml ports = keys.get("ports");
    Yaml framing = keys.get("framing");
    Yaml decoder = keys.get("decoder");
    Yaml typeField = keys.get("type-field");
    if (ports != null && ports.list().isEmpty()) {
      throw ports.error("'ports' is empty; list some, or leave it out for all");
    }
    return new Config.Channel(
        item.required("name").text(),
        ports == null ? List.of() : ports.list().stream().map(ConfigReader::portRange).toList(),
        framing == null ? Framing.of(Framing.Style.GUESSED) : framing(framing),
        decoder == null
            ? Config.Decoding.GUESSED
            : Config.Decoding.valueOf(
                decoder.oneOf(List.of("json", "text", "bytes")).toUpperCase(Locale.ROOT)),
        typeField == null ? Config.DEFAULT_TYPE_FIELD : typeField.text());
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

  private static Framing framing(Yaml framing) {
    Map<String, Yaml> settings = Map.of();
    String name;
    if (framing.isMap()) {
      Map<String, Yaml> choice = framing.map(FRAMINGS);
      if (choice.size() != 1) {
        throw framing.error("'framing' needs exactly one of: " + String.join(", ", FRAMINGS));
      }
      Yaml chosen = choice.values().iterator().next();
      name = chosen.name();
      settings =
          chosen.map(
              name.equals(LENGTH_PREFIXED)
                  ? List.of("size", "byte-order", "adjustment")
                  : List.of());
    } else {
      name = framing.oneOf(FRAMINGS);
    }
    if (!name.equals(LENGTH_PREFIXED)) {
      // A datagram is one message under any framing.
      return Framing.of(name.equals("lines") ? Framing.Style.LINES : Framing.Style.CHUNKS);
    }
    Yaml size = settings.get("size");
    Yaml order = settings.get("byte-order");
    Yaml adjustment = settings.get("adjustment");
    return new Framing(
        Framing.Style.LENGTH_PREFIXED,
        size == null ? Integer.BYTES : size.integer(1, Long.BYTES),
        order == null || order.oneOf(List.of("big", "little")).equals("big"),
        adjustment == null ? 0 : adjustment.integer(-MAX_CONTENT_LIMIT, MAX_CONTENT_LIMIT));
  }
}
