package dev.overhear.internal.checker.engine;

import dev.overhear.internal.checker.engine.world.PropertyRun;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the properties that an event can matter to, so that the others cost it nothing. */
final class Audience {
  private static final int MAX_TYPES = 10_000;

  private final List<PropertyRun> all;

  /** For each type, the properties by the kind of event. */
  private final Map<@Nullable String, PropertyRun[][]> byType = new HashMap<>();

  Audience(List<PropertyRun> all) {
    this.all = all;
  }

  @SuppressWarnings("EnumOrdinal") // The array is made from the same enum's values.
  PropertyRun[] of(TraceEvent event) {
    PropertyRun[][] byKind = byType.get(event.type());
    return (byKind != null ? byKind : learn(event.type()))[event.kind().ordinal()];
  }

  private PropertyRun[][] learn(@Nullable String type) {
    if (byType.size() >= MAX_TYPES) {
      byType.clear();
    }
    PropertyRun[][] byKind =
        Stream.of(Event.Kind.values())
            .map(
                kind ->
                    all.stream().filter(run -> run.heeds(kind, type)).toArray(PropertyRun[]::new))
            .toArray(PropertyRun[][]::new);
    byType.put(type, byKind);
    return byKind;
  }
}
