package dev.overhear.internal.checker.engine.world;

import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The latest injected faults, kept to show with the violations that they may have led to. */
public final class FaultLog {
  private static final int MAX_KEPT = 10_000;
  private static final int MAX_SHOWN = 6;
  private static final int SAME_MESSAGE = 100;
  private static final int SAME_VALUE = 4;

  /** The send is null for a crash at a set time. */
  private record Hit(Occurrence fault, @Nullable TraceEvent send) {}

  private final Deque<Hit> hits = new ArrayDeque<>();

  /**
   * The send is the node's latest, which is the one that was hit unless another thread came
   * between.
   */
  void add(Occurrence fault, @Nullable TraceEvent send) {
    boolean same =
        send != null && send.message() != null && send.message().equals(fault.event().message());
    hits.add(new Hit(fault, same ? send : null));
    if (hits.size() > MAX_KEPT) {
      hits.remove();
    }
  }

  /**
   * The faults up to a moment that have most to do with a violation, in order. A lost message
   * leaves no causal trail, so they are ranked by what they share with its events and its witness,
   * and then by how recent they are.
   */
  public List<TraceEvent> leadingTo(
      View moment, Map<String, @Nullable Object> witness, List<TraceEvent> events) {
    Set<String> messages =
        events.stream()
            .map(TraceEvent::message)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    return hits.stream()
        .filter(hit -> moment.hasReached(hit.fault().order(), hit.fault().time()))
        .map(hit -> Map.entry(hit.fault(), likeness(hit, messages, witness)))
        .sorted(
            Map.Entry.<Occurrence, Integer>comparingByValue()
                .thenComparingLong(ranked -> ranked.getKey().order())
                .reversed())
        .limit(MAX_SHOWN)
        .map(Map.Entry::getKey)
        .sorted(Comparator.comparingLong(Occurrence::order))
        .map(Occurrence::event)
        .toList();
  }

  private static int likeness(
      Hit hit, Set<String> messages, Map<String, @Nullable Object> witness) {
    TraceEvent fault = hit.fault().event();
    int likeness = messages.contains(fault.message()) ? SAME_MESSAGE : 0;
    for (Map.Entry<String, @Nullable Object> variable : witness.entrySet()) {
      Object value = variable.getValue();
      if (value != null) {
        likeness += value.equals(fault.node()) || value.equals(fault.peer()) ? 1 : 0;
        likeness +=
            hit.send() != null && value.equals(hit.send().fields().get(variable.getKey()))
                ? SAME_VALUE
                : 0;
      }
    }
    return likeness;
  }
}
