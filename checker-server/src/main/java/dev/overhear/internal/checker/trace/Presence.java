package dev.overhear.internal.checker.trace;

import dev.overhear.property.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows who is there in a trace, so that a part of it can be checked without what came before.
 */
public final class Presence {
  private static final class Standing {
    @Nullable String role;
    long clock;
    boolean stopped;
    boolean blind;
    boolean ended;
    Mark.@Nullable Cause hole;
  }

  private final Map<String, Standing> nodes = new LinkedHashMap<>();
  private long clock = Mark.BEGINNING;
  private long timeUs = Mark.BEGINNING;

  public void add(TraceEntry entry) {
    Standing node = nodes.get(entry.node());
    if (node == null) {
      node = new Standing();
      nodes.put(entry.node(), node);
    }
    clock = Math.max(clock, entry.clock());
    timeUs = Math.max(timeUs, entry.time());
    if (entry instanceof TraceEvent event) {
      node.role = event.role() != null ? event.role() : node.role;
      node.clock = event.clock();
      node.stopped = event.kind() == Event.Kind.STOPPED;
      node.blind &= !node.stopped;
      node.hole = null;
      return;
    }
    Mark.Cause cause = ((Mark) entry).cause();
    switch (cause) {
      case BLIND, SIGHTED -> node.blind = cause == Mark.Cause.BLIND;
      case END, RESUMED -> node.ended = cause == Mark.Cause.END;
      case GONE -> node.stopped = true;
      case HEARD, UNOBSERVED -> node.hole = null;
      default -> node.hole = cause == Mark.Cause.LATE ? Mark.Cause.LOST : cause;
    }
  }

  public long clock() {
    return clock;
  }

  public long timeUs() {
    return timeUs;
  }

  public Set<String> names() {
    return nodes.keySet();
  }

  public List<String> running() {
    return nodes.entrySet().stream()
        .filter(node -> !node.getValue().stopped)
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Stands in for the trace so far. Each node gets its role from a link, which no property sees,
   * and an unknown past.
   */
  public List<TraceEntry> prelude() {
    List<TraceEntry> entries = new ArrayList<>();
    nodes.entrySet().stream()
        .sorted(Comparator.comparingLong(node -> node.getValue().clock))
        .forEach(
            named -> {
              Standing node = named.getValue();
              entries.add(TraceEvent.standIn(named.getKey(), node.role, node.clock, timeUs));
              Stream.of(
                      Mark.Cause.UNOBSERVED,
                      node.stopped ? Mark.Cause.GONE : node.hole,
                      node.blind ? Mark.Cause.BLIND : null,
                      node.ended ? Mark.Cause.END : null)
                  .filter(Objects::nonNull)
                  .forEach(
                      cause -> entries.add(new Mark(named.getKey(), node.clock, timeUs, cause)));
            });
    return entries;
  }
}
