package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which events the diagram shows. Empty sets allow all.
 *
 * @param nodes names or roles
 * @param types types or kinds
 * @param field the path of a field that must be there, or empty
 * @param value the text that it must have, if any
 */
record EventFilter(
    Set<String> nodes, Set<String> types, String field, @Nullable String value, boolean links) {
  static EventFilter of(Map<String, String> query) {
    String[] field = query.getOrDefault("field", "").split("=", 2);
    return new EventFilter(
        words(query.get("node")),
        words(query.get("type")),
        field[0].strip(),
        field.length > 1 ? field[1].strip() : null,
        query.containsKey("links"));
  }

  Predicate<Placed> test() {
    FieldPath path = new FieldPath(field);
    return placed -> {
      TraceEvent event = placed.event();
      Object found = field.isEmpty() ? null : path.in(event.fields());
      return (links || !event.isLink())
          && (nodes.isEmpty() || nodes.contains(event.node()) || nodes.contains(event.role()))
          && (types.isEmpty()
              || types.contains(event.type())
              || types.contains(TraceEvent.wordFor(event.kind())))
          && found != FieldPath.ABSENT
          && (value == null || value.equals(String.valueOf(found)));
    };
  }

  private static Set<String> words(@Nullable String list) {
    return Stream.of(Objects.toString(list, "").split(",", -1))
        .map(String::strip)
        .filter(word -> !word.isEmpty())
        .collect(Collectors.toCollection(HashSet::new));
  }
}
