package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lists what a trace has for properties to talk about. */
public final class Inventory implements TraceSink {
  private static final int MAX_SHAPES = 1_000;
  private static final int MAX_FIELDS = 100;
  private static final int MAX_DEPTH = 8;
  private static final int EXAMPLES = 3;
  private static final int MAX_PARTIES = 5;

  private static final class NodeFacts {
    String role = "-";
    long events;
    long lost;
  }

  /** The events of one kind and type. */
  private static final class Shape {
    final Set<String> nodes = new TreeSet<>();
    final Set<String> channels = new TreeSet<>();
    final Map<String, Set<String>> examples = new LinkedHashMap<>();
    long count;
  }

  private final Map<String, NodeFacts> nodes = new TreeMap<>();
  private final Map<String, Long> channels = new TreeMap<>();
  private final Map<String, Shape> shapes = new TreeMap<>();
  private final Map<String, Long> omitted = new TreeMap<>();

  @Override
  public void accept(TraceEntry entry) {
    NodeFacts node = nodes.computeIfAbsent(entry.node(), name -> new NodeFacts());
    if (entry instanceof TraceEvent event) {
      node.events++;
      node.role = Objects.requireNonNullElse(event.role(), node.role);
      add(event);
    } else {
      node.lost += ((Mark) entry).count();
    }
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>(List.of("Nodes"));
    int width = nodes.keySet().stream().mapToInt(String::length).max().orElse(1);
    nodes.forEach(
        (name, node) ->
            lines.add(
                String.format(
                    "  %-" + width + "s  role %s, %s%s",
                    name,
                    node.role,
                    Words.count(node.events, "event"),
                    node.lost == 0 ? "" : ", " + node.lost + " lost")));
    if (!channels.isEmpty()) {
      lines.addAll(List.of("", "Channels"));
      channels.forEach(
          (name, count) -> lines.add("  " + name + "  " + Words.count(count, "event")));
    }
    lines.addAll(List.of("", "Events"));
    shapes.forEach(
        (name, shape) -> {
          String where = shape.channels.isEmpty() ? "" : " on " + some(shape.channels);
          lines.add(
              "  "
                  + name
                  + "  "
                  + Words.count(shape.count, "event")
                  + " at "
                  + some(shape.nodes)
                  + where);
          shape.examples.forEach(
              (field, values) -> lines.add("      " + field + ": " + String.join(", ", values)));
        });
    if (!omitted.isEmpty()) {
      lines.addAll(List.of("", "Not listed"));
      omitted.forEach((why, count) -> lines.add("  " + Words.count(count, "event") + " " + why));
    }
    return lines;
  }

  private void add(TraceEvent event) {
    String name =
        TraceEvent.wordFor(event.kind()) + (event.type() == null ? "" : " " + event.type());
    if (event.channel() != null) {
      channels.merge(event.channel(), 1L, Long::sum);
    }
    if (event.isLink()
        || (event.undecoded() != null && event.type() == null)
        || (shapes.size() >= MAX_SHAPES && !shapes.containsKey(name))) {
      String why =
          event.isLink()
              ? "that only carry causality"
              : "beyond the first " + Words.count(MAX_SHAPES, "type");
      omitted.merge(event.undecoded() != null ? "that did not decode" : why, 1L, Long::sum);
      return;
    }
    Shape shape = shapes.computeIfAbsent(name, key -> new Shape());
    shape.count++;
    shape.nodes.add(event.node());
    Optional.ofNullable(event.channel()).ifPresent(shape.channels::add);
    event.fields().forEach((field, value) -> sample(shape, field, value, 0));
  }

  /** Notes a value under the path that a pattern would reach it by. */
  private static void sample(Shape shape, String path, @Nullable Object value, int depth) {
    if (value instanceof Map<?, ?> map && !map.isEmpty() && depth < MAX_DEPTH) {
      map.forEach((name, inner) -> sample(shape, path + "." + name, inner, depth + 1));
    } else if (value instanceof List<?> items
        && !items.isEmpty()
        && items.get(0) instanceof Map
        && depth < MAX_DEPTH) {
      sample(shape, path + "[0]", items.get(0), depth + 1);
    } else if (shape.examples.size() < MAX_FIELDS || shape.examples.containsKey(path)) {
      Set<String> examples = shape.examples.computeIfAbsent(path, key -> new LinkedHashSet<>());
      if (examples.size() < EXAMPLES) {
        examples.add(Words.value(value));
      }
    }
  }

  private static String some(Set<String> names) {
    String first = names.stream().limit(MAX_PARTIES).collect(Collectors.joining(", "));
    return names.size() <= MAX_PARTIES
        ? first
        : first + " and " + (names.size() - MAX_PARTIES) + " more";
  }
}
