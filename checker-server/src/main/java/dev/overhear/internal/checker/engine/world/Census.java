package dev.overhear.internal.checker.engine.world;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The types and fields that the run has had, to suggest where a pattern matches nothing. */
public final class Census {
  private static final int MAX_TYPES = 1_000;
  private static final int MAX_FIELDS = 50;
  private static final int SAMPLED_EVENTS = 100;
  private static final int SUGGESTIONS = 3;

  private static final class Shape {
    final Set<String> fields = new LinkedHashSet<>();
    int sampled;
  }

  private final Map<Event.Kind, Map<String, Shape>> shapes = new EnumMap<>(Event.Kind.class);

  void add(TraceEvent event) {
    String type = event.type();
    if (type == null) {
      return;
    }
    Map<String, Shape> types = shapes.get(event.kind());
    Shape shape = types == null ? null : types.get(type);
    if (shape == null && (types == null || types.size() < MAX_TYPES)) {
      shape = new Shape();
      shapes.computeIfAbsent(event.kind(), kind -> new HashMap<>()).put(type, shape);
    }
    if (shape != null && shape.sampled < SAMPLED_EVENTS) {
      shape.sampled++;
      event.fields().keySet().stream().limit(MAX_FIELDS).forEach(shape.fields::add);
    }
  }

  /** Names the types nearest to one, of its own kind if there are any, with their fields. */
  public String nearest(Event.Kind kind, String type) {
    List<String> nearest = new ArrayList<>();
    shapes.forEach(
        (seenKind, types) -> {
          if (seenKind == kind || !shapes.containsKey(kind)) {
            for (String seen :
                Spelling.byNearness(type, types.keySet()).stream().limit(SUGGESTIONS).toList()) {
              String fields = String.join(", ", requireNonNull(types.get(seen)).fields);
              nearest.add(TraceEvent.wordFor(seenKind) + " " + seen + "(" + fields + ")");
            }
          }
        });
    return nearest.isEmpty()
        ? "no message was seen"
        : "nearest seen: " + String.join(", ", nearest);
  }
}
