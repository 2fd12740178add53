package dev.overhear.internal.checker.config;

import dev.overhear.internal.checker.files.Yaml;
import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.FaultRule;
import dev.overhear.internal.protocol.message.Framing;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads fault rules, and refuses those that cannot work on the config's channels. */
public record FaultReader(List<Config.Channel> channels) {
  public static final int MAX_RULES = 100;
  private static final int MAX_TEXT_CHARS = 2_000;
  private static final long MAX_DURATION_US = 365 * 86_400_000_000L;
  private static final long REORDER_WAIT_US = 500_000;
  private static final List<String> KEYS =
      List.of(
          "action",
          "channel",
          "from",
          "to",
          "between",
          "contains",
          "probability",
          "nth",
          "count",
          "start",
          "duration",
          "by");
  private static final List<String> PICKING_KEYS =
      List.of("contains", "probability", "nth", "count");

  Faults read(Yaml section) {
    Map<String, Yaml> keys = section.map(List.of("seed", "rules"));
    Yaml seed = keys.get("seed");
    List<Yaml> rules = keys.getOrDefault("rules", section.emptied()).list();
    if (seed != null && !seed.text().matches("-?\\d{1,18}")) {
      throw seed.error(
          "'seed' needs a whole number of at most 18 digits, not '" + seed.text() + "'");
    } else if (rules.size() > MAX_RULES) {
      throw section.error("there are more than " + MAX_RULES + " rules");
    }
    return new Faults(
        seed == null ? null : Long.valueOf(seed.text()),
        rules.stream().map(rule -> rule(rule, false)).toList());
  }

  /**
   * Reads one rule for a checker that is running, from YAML such as <code>{action: drop}</code>.
   */
  public Faults.Rule added(String text) {
    return rule(Yaml.parse("the rule", text), true);
  }

  private Faults.Rule rule(Yaml item, boolean added) {
    Map<String, Yaml> keys = item.map(KEYS);
    FaultAction action =
        FaultAction.valueOf(
            item.required("action")
                .oneOf(Stream.of(FaultAction.values()).map(FaultAction::word).toList())
                .toUpperCase(Locale.ROOT));
    if (item.toString().length() > MAX_TEXT_CHARS) {
      throw item.error("a rule may have at most " + Words.count(MAX_TEXT_CHARS, "character"));
    }
    checkKeys(item, keys, action);
    Yaml contains = keys.get("contains");
    int channel =
        channel(
            item,
            keys.get("channel"),
            action.needsMessages()
                ? "'" + action.word() + "'"
                : contains == null ? null : "'contains'");
    long startUs = keys.containsKey("start") ? micros(item.required("start")) : 0;
    boolean timed =
        action == FaultAction.CRASH
            && (added || keys.containsKey("start"))
            && Stream.of("contains", "probability", "nth", "channel", "to")
                .noneMatch(keys::containsKey);
    FaultRule rule =
        new FaultRule(
            0,
            action,
            new FaultRule.Links(
                channel,
                names(keys.get("from")),
                names(keys.get("to")),
                groups(keys.get("between"))),
            contains == null ? "" : contains.text(),
            keys.containsKey("probability") ? probability(item.required("probability")) : 1,
            keys.containsKey("nth") ? item.required("nth").integer(1, Integer.MAX_VALUE) : 0,
            keys.containsKey("count")
                ? item.required("count").integer(1, Integer.MAX_VALUE)
                : FaultRule.UNLIMITED,
            new FaultRule.Span(
                startUs,
                keys.containsKey("duration")
                    ? startUs + micros(item.required("duration"))
                    : FaultRule.UNLIMITED),
            by(keys.get("by"), action),
            timed);
    return new Faults.Rule(rule, item.toString());
  }

  private static void checkKeys(Yaml item, Map<String, Yaml> keys, FaultAction action) {
    boolean partition = action == FaultAction.PARTITION;
    boolean directed = keys.containsKey("from") || keys.containsKey("to");
    for (String key : PICKING_KEYS) {
      if (partition && keys.containsKey(key)) {
        throw item.required(key)
            .error(
                "a partition cuts all traffic, so it takes no '"
                    + key
                    + "'; use 'drop' to lose some messages");
      }
    }
    if (partition && keys.containsKey("between") == directed) {
      throw item.error(
          "a partition needs either 'between', as in [a, [b, c]], or for one way 'from' and 'to'");
    } else if (!partition && keys.containsKey("between")) {
      throw item.required("between").error("only a partition has groups; use 'from' and 'to'");
    } else if (action == FaultAction.DELAY && !keys.containsKey("by")) {
      throw item.error("a delay needs 'by', such as 50ms or 20ms..80ms");
    } else if (keys.containsKey("by")
        && action != FaultAction.DELAY
        && action != FaultAction.REORDER) {
      throw item.required("by")
          .error(
              "'by' is for a delay or a reordering; 'duration' says how long a rule is in force");
    }
  }

  /** The need is what in the rule works on whole messages, if anything does. */
  private int channel(Yaml item, @Nullable Yaml name, @Nullable String need) {
    List<String> names =
        channels.stream().map(Config.Channel::name).filter(Objects::nonNull).toList();
    if (name != null && names.isEmpty()) {
      throw name.error(
          "there is no channel '" + name.text() + "'; the config names none under 'channels'");
    }
    int index = name == null ? FaultRule.Links.ANY_CHANNEL : names.indexOf(name.oneOf(names));
    List<Config.Channel> selected = name == null ? channels : List.of(channels.get(index));
    if (need != null && selected.stream().noneMatch(FaultReader::hasMessages)) {
      String reason = "there are no channels, so no stream has a framing";
      if (!selected.isEmpty()) {
        reason =
            "the channel '"
                + selected.get(0).name()
                + (selected.get(0).tls()
                    ? "' is under TLS, which breaks if any of its bytes is changed or missing"
                    : "' has no framing, only chunks");
      }
      throw item.error(
          need
              + " needs whole messages, but "
              + reason
              + "; 'delay', 'partition' and 'crash' work on any connection");
    }
    return index;
  }

  private static boolean hasMessages(Config.Channel channel) {
    return !channel.tls()
        && (channel.toServer().framing() != Framing.Plain.CHUNKS
            || channel.fromServer().framing() != Framing.Plain.CHUNKS);
  }

  private static List<String> names(@Nullable Yaml list) {
    if (list != null && list.list().isEmpty()) {
      throw list.error("'" + list.name() + "' is empty; name a node or a role");
    }
    return list == null ? List.of() : list.list().stream().map(Yaml::text).toList();
  }

  private static List<List<String>> groups(@Nullable Yaml between) {
    if (between == null || between.list().isEmpty()) {
      return names(between).stream().map(List::of).toList();
    }
    List<List<String>> groups = between.list().stream().map(FaultReader::names).toList();
    Set<String> seen = new HashSet<>();
    for (String name : groups.stream().flatMap(List::stream).toList()) {
      if (!seen.add(name)) {
        throw between.error("'" + name + "' is named twice; a node is on one side only");
      }
    }
    return groups;
  }

  private static double probability(Yaml value) {
    if (!value.text().matches("(\\d*\\.)?\\d+([eE]-\\d+)?")
        || Double.parseDouble(value.text()) > 1) {
      throw value.error(
          "'probability' needs a number from 0 to 1, such as 0.1, not '" + value.text() + "'");
    }
    return Double.parseDouble(value.text());
  }

  private static FaultRule.Span by(@Nullable Yaml value, FaultAction action) {
    if (value == null) {
      long waitUs = action == FaultAction.REORDER ? REORDER_WAIT_US : 0;
      return new FaultRule.Span(waitUs, waitUs);
    }
    String[] ends = value.text().split("\\.\\.", 2);
    FaultRule.Span span =
        new FaultRule.Span(micros(value, ends[0]), micros(value, ends[ends.length - 1]));
    if (span.fromUs() > span.toUs()) {
      throw value.error(
          "the range " + value.text() + " runs backwards; put the shorter time first");
    }
    return span;
  }

  private static long micros(Yaml value) {
    return micros(value, value.text());
  }

  private static long micros(Yaml place, String text) {
    try {
      return Math.min(Durations.parseMicros(text), MAX_DURATION_US);
    } catch (InputException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }
}
