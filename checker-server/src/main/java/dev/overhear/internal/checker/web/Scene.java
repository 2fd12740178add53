package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Violation;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A violation in its place in the trace: its causal past, what came late, and the few events that
 * tell its story.
 */
final class Scene {
  /** How many events to each side of the witness are looked at. */
  private static final int REACH = 50_000;

  private final Violation violation;
  private final List<Placed> witness;
  private final List<Placed> around;
  private final Map<String, Long> past = new HashMap<>();
  private final Map<Placed, String> parts = new LinkedHashMap<>();
  private final long anchor;

  Scene(Events events, Violation violation) {
    this.violation = violation;
    witness = place(events, violation.events(), -violation.events().size());
    anchor = witness.stream().mapToLong(Placed::index).max().orElse(events.end());
    around = anchor < 0 ? List.of() : events.between(anchor - REACH, anchor + REACH).toList();
    place(events, violation.faults(), -violation.events().size() - violation.faults().size())
        .forEach(fault -> parts.put(fault, "fault"));
    violation
        .missing()
        .forEach(missing -> lateArrivalOf(missing).ifPresent(late -> parts.put(late, "late")));
    witness.forEach(event -> parts.put(event, "witness"));
    tracePast();
  }

  long anchor() {
    return anchor;
  }

  Fields toJson() {
    List<Placed> story =
        new Story(violation, parts.keySet(), anchor, this::isInPast).pickFrom(around);
    Long deadline = violation.deadline();
    return new Fields.Builder()
        .put("message", Words.printable(violation.message()))
        .put("anchor", Math.max(0, anchor))
        .put(
            "origin",
            witness.stream()
                .mapToLong(placed -> placed.event().time())
                .min()
                .orElse(deadline == null ? 0 : deadline))
        .put("story", story.stream().map(Placed::toJson).toList())
        .put(
            "parts",
            parts.entrySet().stream()
                .collect(Collectors.toMap(part -> part.getKey().index(), Map.Entry::getValue)))
        .put("past", past)
        .put(
            "pastFrom",
            around.isEmpty() || witness.isEmpty() ? Long.MAX_VALUE : around.get(0).index())
        .put(
            "missing",
            violation.missing().stream()
                .map(missing -> new Placed(-1, missing.asEvent()).toJson())
                .toList())
        .put("missingAt", missingAt())
        .put("deadline", deadline)
        .build();
  }

  /** An event that is no longer in memory gets a place before all that are. */
  private static List<Placed> place(Events events, List<TraceEvent> wanted, int firstFallback) {
    return IntStream.range(0, wanted.size())
        .mapToObj(
            i -> events.find(wanted.get(i)).orElse(new Placed(firstFallback + i, wanted.get(i))))
        .toList();
  }

  private boolean isInPast(Placed placed) {
    return placed.event().clock() <= past.getOrDefault(placed.event().node(), Long.MIN_VALUE);
  }

  /** Finds each node's latest event that happened before one of the witness's. */
  private void tracePast() {
    witness.forEach(placed -> past.merge(placed.event().node(), placed.event().clock(), Math::max));
    Set<String> awaited = new HashSet<>();
    for (int i = around.size() - 1; i >= 0; i--) {
      TraceEvent event = around.get(i).event();
      if (event.isSend() && awaited.remove(event.message())) {
        past.merge(event.node(), event.clock(), Math::max);
      } else if (event.isReceive() && event.message() != null && isInPast(around.get(i))) {
        awaited.add(event.message());
      }
    }
  }

  private Optional<Placed> lateArrivalOf(Violation.Missing missing) {
    Long deadline = violation.deadline();
    return around.stream()
        .filter(
            placed ->
                placed.index() > anchor
                    && (deadline == null || placed.event().time() > deadline)
                    && missing.matches(placed.event()))
        .findFirst();
  }

  /** The index of the event before which the missing ones were due. */
  private long missingAt() {
    Long deadline = violation.deadline();
    long end = around.isEmpty() ? anchor + 1 : around.get(around.size() - 1).index() + 1;
    if (deadline == null) {
      return violation.atEnd() ? end : anchor;
    }
    return around.stream()
        .filter(placed -> placed.event().time() > deadline)
        .mapToLong(Placed::index)
        .filter(index -> witness.isEmpty() || index > anchor)
        .findFirst()
        .orElse(end);
  }
}
