package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.FaultReader;
import dev.overhear.internal.checker.config.Faults;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.FaultRule;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The fault rules of a run: which are in force, and what has come of each. */
final class FaultBook {
  private static final int MAX_REMEMBERED = 1_000;
  private static final int MAX_NAMES = 10_000;
  private static final long NOT_STARTED = Long.MIN_VALUE;

  private static final class Entry {
    final int id;
    final Faults.Rule stated;
    final Set<String> crashed = new HashSet<>();
    long originUs;
    boolean removed;
    long fired;

    Entry(int id, Faults.Rule stated, long originUs) {
      this.id = id;
      this.stated = stated;
      this.originUs = originUs;
    }

    FaultRule rule() {
      return stated.rule().placed(id, originUs);
    }

    boolean isOver(long nowUs) {
      return removed || (originUs != NOT_STARTED && nowUs >= rule().window().toUs());
    }
  }

  private final long seed;
  private final FaultReader reader;
  private final Map<Integer, Entry> entries = new LinkedHashMap<>();
  private final Set<String> namesSeen = new HashSet<>();
  private int lastId;

  /**
   * The config must have a seed by now. Its rules count their times from when the first node joins.
   */
  FaultBook(Config config) {
    seed = Objects.requireNonNullElse(config.faults().seed(), 0L);
    reader = new FaultReader(config.channels());
    config.faults().rules().forEach(rule -> enter(rule, NOT_STARTED));
  }

  /** All rules so far, also those that are over. */
  Report.Faults summary(long nowUs) {
    return new Report.Faults(
        seed,
        entries.values().stream()
            .map(
                entry ->
                    new Report.FaultRule(
                        entry.id, entry.stated.text(), stateOf(entry, nowUs), entry.fired))
            .toList());
  }

  /** What the user should hear of the rules that never fired. */
  List<String> findings() {
    return entries.values().stream()
        .filter(entry -> entry.fired == 0)
        .map(entry -> nameOf(entry) + " never fired" + unknownName(entry.stated.rule().links()))
        .toList();
  }

  void joined(Party node, long nowUs) {
    if (namesSeen.size() < MAX_NAMES) {
      namesSeen.addAll(List.of(node.node(), node.role()));
    }
    entries
        .values()
        .forEach(entry -> entry.originUs = entry.originUs == NOT_STARTED ? nowUs : entry.originUs);
  }

  /** A rule crashes a node once, or else each new start would end the same way. */
  ToAgent.Faults rulesFor(Party node, long nowUs) {
    return new ToAgent.Faults(
        seed,
        entries.values().stream()
            .filter(entry -> !entry.isOver(nowUs) && !entry.crashed.contains(node.node()))
            .map(Entry::rule)
            .filter(rule -> rule.links().concern(node))
            .toList());
  }

  void fired(Traffic fault, String node) {
    Entry entry = entries.get(fault.span());
    if (entry != null) {
      entry.fired++;
      if (fault.faultAction() == FaultAction.CRASH && entry.crashed.size() < MAX_NAMES) {
        entry.crashed.add(node);
      }
    }
  }

  String describe(ToChecker.Unfit unfit) {
    Entry entry = entries.get(unfit.rule());
    return (entry == null ? "a fault rule" : nameOf(entry))
        + " needs whole messages, so it was refused for "
        + unfit.reason();
  }

  /** Returns lines for the user, or throws an {@link InputException}. */
  List<String> execute(ToChecker.Command command, long nowUs) {
    return switch (command.verb()) {
      case "add" ->
          List.of("added " + nameOf(add(command.argument(), nowUs)) + " with the seed " + seed);
      case "remove" ->
          List.of(
              remove(
                  standing(nowUs)
                      .filter(entry -> command.argument().equals(String.valueOf(entry.id)))
                      .findFirst()
                      .orElseThrow(
                          () ->
                              new InputException(
                                  "no fault rule "
                                      + command.argument()
                                      + " is in force; 'overhear fault list' shows them"))));
      case "clear" -> standing(nowUs).toList().stream().map(FaultBook::remove).toList();
      case "list" ->
          summary(nowUs).rules().stream()
              .map(
                  rule ->
                      rule.id()
                          + "  "
                          + rule.rule()
                          + "  "
                          + rule.state()
                          + ", "
                          + Words.count(rule.fired(), "fault"))
              .toList();
      default ->
          throw new InputException(
              "this checker knows no command '" + command.verb() + "'; upgrade it");
    };
  }

  private Entry add(String text, long nowUs) {
    if (standing(nowUs).count() >= FaultReader.MAX_RULES) {
      throw new InputException(
          FaultReader.MAX_RULES + " fault rules are in force already; remove one first");
    }
    if (entries.size() >= MAX_REMEMBERED) {
      entries.values().stream()
          .filter(entry -> entry.isOver(nowUs))
          .findFirst()
          .ifPresent(oldest -> entries.remove(oldest.id));
    }
    return enter(reader.added(text), nowUs);
  }

  private Entry enter(Faults.Rule rule, long originUs) {
    Entry entry = new Entry(++lastId, rule, originUs);
    entries.put(entry.id, entry);
    return entry;
  }

  private Stream<Entry> standing(long nowUs) {
    return entries.values().stream().filter(entry -> !entry.isOver(nowUs));
  }

  private String unknownName(FaultRule.Links links) {
    return Stream.concat(Stream.of(links.from(), links.to()), links.between().stream())
        .flatMap(List::stream)
        .filter(name -> !namesSeen.contains(name))
        .findFirst()
        .map(
            name ->
                ": no node or role is named '"
                    + name
                    + "'"
                    + Spelling.nearest(name, namesSeen)
                        .map(other -> "; did you mean '" + other + "'?")
                        .orElse(""))
        .orElse("");
  }

  private static String remove(Entry entry) {
    entry.removed = true;
    return "removed " + nameOf(entry);
  }

  private static String stateOf(Entry entry, long nowUs) {
    if (entry.isOver(nowUs)) {
      return entry.removed ? "removed" : "over";
    }
    return entry.originUs != NOT_STARTED && entry.rule().isInForce(nowUs) ? "in force" : "waiting";
  }

  private static String nameOf(Entry entry) {
    return "fault rule " + entry.id + " " + entry.stated.text();
  }
}
