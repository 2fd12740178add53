package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.Event;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the few events that a reader needs besides a witness: those of its nodes that carry its
 * values.
 */
final class Story {
  private static final int MAX_EVENTS = 26;
  private static final int MIN_EVENTS = 14;

  private final Set<Placed> core;
  private final long anchor;
  private final Predicate<Placed> inPast;
  private final Set<String> pairs = new HashSet<>();
  private final Set<String> faulted = new HashSet<>();
  private final Set<Object> nodes = new HashSet<>();
  private final Set<Object> texts = new HashSet<>();
  private final Map<String, Set<Object>> numbers = new HashMap<>();

  Story(Violation violation, Set<Placed> core, long anchor, Predicate<Placed> inPast) {
    this.core = core;
    this.anchor = anchor;
    this.inPast = inPast;
    core.forEach(
        placed -> (placed.event().kind() == Event.Kind.FAULT ? faulted : pairs).add(placed.pair()));
    Collection<@Nullable Object> values = violation.witness().values();
    Stream.concat(
            violation.events().stream(),
            violation.missing().stream().map(Violation.Missing::asEvent))
        .forEach(
            event -> {
              nodes.add(event.node());
              // A small number is in many fields by chance, so it counts only under a name that it
              // has in the witness.
              event
                  .fields()
                  .forEach(
                      (name, value) -> {
                        if (value != null && values.contains(value)) {
                          (value instanceof String
                                  ? texts
                                  : numbers.computeIfAbsent(name, key -> new HashSet<>()))
                              .add(value);
                        }
                      });
            });
    values.stream().filter(String.class::isInstance).forEach(nodes::add);
  }

  List<Placed> pickFrom(List<Placed> around) {
    List<Placed> ranked =
        around.stream()
            .filter(placed -> !core.contains(placed) && rank(placed) > 0)
            .sorted(
                Comparator.comparingInt((Placed placed) -> -rank(placed))
                    .thenComparingLong(placed -> Math.abs(placed.index() - anchor)))
            .limit(MAX_EVENTS)
            .toList();
    List<Placed> story = new ArrayList<>(core);
    for (Placed placed : ranked) {
      if (story.size() < (rank(placed) > 1 ? MAX_EVENTS : MIN_EVENTS)) {
        story.add(placed);
      }
    }
    story.sort(Comparator.comparingLong(Placed::index));
    return story;
  }

  private int rank(Placed placed) {
    TraceEvent event = placed.event();
    if (event.isLink()) {
      return 0;
    } else if (event.message() != null
        && (pairs.contains(event.message())
            || (event.isSend() && faulted.contains(event.message())))) {
      return 5;
    } else if (!nodes.contains(event.node())) {
      return 0;
    } else if (event.kind() == Event.Kind.STOPPED) {
      return event.isDeath() && (inPast.test(placed) || placed.index() > anchor) ? 4 : 0;
    }
    return rankByValues(placed);
  }

  private int rankByValues(Placed placed) {
    TraceEvent event = placed.event();
    boolean shares =
        event.fields().entrySet().stream()
            .anyMatch(
                field ->
                    texts.contains(field.getValue())
                        || numbers
                            .getOrDefault(field.getKey(), new HashSet<>())
                            .contains(field.getValue()));
    if (shares && nodes.contains(event.peer())) {
      return 4;
    } else if (!inPast.test(placed)) {
      return 0;
    }
    return !shares ? 1 : event.isSend() ? 2 : 3;
  }
}
