package dev.overhear.internal.checker.engine.formula;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.form.Printer;
import dev.overhear.internal.checker.engine.form.Resolver;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables that are bound at one place in a formula, and the events matched on the way there.
 */
final class Bindings {
  static final Bindings NONE = new Bindings(new LinkedHashMap<>(), List.of());

  private final Map<String, Integer> variables;
  private final List<Integer> eventSlots;

  private Bindings(Map<String, Integer> variables, List<Integer> eventSlots) {
    this.variables = variables;
    this.eventSlots = eventSlots;
  }

  Bindings with(String name, int slot) {
    Map<String, Integer> more = new LinkedHashMap<>(variables);
    more.put(name, slot);
    return new Bindings(more, eventSlots);
  }

  Bindings withEvent(int slot) {
    return new Bindings(variables, Stream.concat(eventSlots.stream(), Stream.of(slot)).toList());
  }

  Set<String> names() {
    return variables.keySet();
  }

  int slotOf(String name) {
    return requireNonNull(variables.get(name), name);
  }

  Printer printer(Scope scope) {
    Map<String, Object> values = new HashMap<>();
    variables.forEach((name, slot) -> values.put(name, scope.slots[slot]));
    return new Printer(values);
  }

  /** The values by the names that the user wrote, events aside. */
  Map<String, @Nullable Object> witness(Scope scope) {
    Map<String, @Nullable Object> witness = new LinkedHashMap<>();
    variables.forEach(
        (name, slot) -> {
          if (!(scope.slots[slot] instanceof Occurrence)) {
            // A definition's variable may have the name of one of its caller's.
            String shown = Resolver.displayName(name);
            while (witness.containsKey(shown)) {
              shown += "'";
            }
            witness.put(shown, Values.external(Values.key(scope.slots[slot])));
          }
        });
    return witness;
  }

  /** The heap that the matched events take. */
  int bytes(Scope scope) {
    int bytes = 0;
    for (int i = 0; i < eventSlots.size(); i++) {
      bytes += ((Occurrence) scope.slots[eventSlots.get(i)]).bytes();
    }
    return bytes;
  }

  List<Occurrence> events(Scope scope) {
    return eventSlots.stream().map(slot -> (Occurrence) scope.slots[slot]).toList();
  }
}
