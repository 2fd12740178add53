package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.history.Probe;
import dev.overhear.internal.checker.engine.history.Relation;
import dev.overhear.internal.checker.engine.history.Rows;
import dev.overhear.internal.checker.engine.history.Sightings;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Hole;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.Symbols;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Matches events against a clause. Variables bound before the clause make up its key. */
final class EventPattern {

  private enum Use {
    ANYTHING,
    CONSTANT,
    KEY,
    BIND,
    REPEAT
  }

  private record Part(Source.Place place, FieldPath path, Use use, int slot, Object constant) {}

  final Source.Events clause;

  /** The bindings after the clause. */
  final Bindings bindings;

  final int eventSlot;

  private final Part[] parts;
  private final @Nullable String type;
  private final Event.Kind kind;
  private final Part[] keyParts;
  private final int[] boundSlots;
  private final int[] keySlots;
  private final Probe key;
  private boolean matchedAny;

  EventPattern(Source.Events clause, Bindings before, IntSupplier newSlot) {
    this.clause = clause;
    eventSlot = newSlot.getAsInt();
    kind = clause.kind();
    type = clause.type().equals(Expr.WILDCARD) ? null : Symbols.of(clause.type());
    Bindings after = before.withEvent(eventSlot);
    List<Part> found = new ArrayList<>();
    for (Source.Part part : clause.parts()) {
      FieldPath path = new FieldPath(part.field());
      String name =
          part.pattern() instanceof Expr.Variable variable ? variable.name() : Expr.WILDCARD;
      if (part.pattern() instanceof Expr.Literal literal) {
        found.add(new Part(part.place(), path, Use.CONSTANT, -1, Values.of(literal.value())));
      } else if (name.equals(Expr.WILDCARD)) {
        found.add(new Part(part.place(), path, Use.ANYTHING, -1, Values.NULL));
      } else {
        Use use =
            before.names().contains(name)
                ? Use.KEY
                : after.names().contains(name) ? Use.REPEAT : Use.BIND;
        after = use == Use.BIND ? after.with(name, newSlot.getAsInt()) : after;
        found.add(new Part(part.place(), path, use, after.slotOf(name), Values.NULL));
      }
    }
    bindings = after;
    parts = found.toArray(Part[]::new);
    keyParts = found.stream().filter(part -> part.use() == Use.KEY).toArray(Part[]::new);
    boundSlots =
        found.stream().filter(part -> part.use() == Use.BIND).mapToInt(Part::slot).toArray();
    keySlots = Stream.of(keyParts).mapToInt(Part::slot).toArray();
    key = new Probe(keyParts.length);
  }

  /** Binds the clause's own variables and returns true, if the event matches under some key. */
  boolean match(Occurrence occurrence, Scope scope) {
    TraceEvent event = occurrence.event();
    return heeds(event.kind(), event.type()) && matchParts(occurrence, scope);
  }

  /** Whether an event of this kind and type can match. */
  boolean heeds(Event.Kind eventKind, @Nullable String eventType) {
    return eventKind == kind && (type == null || type.equals(eventType));
  }

  /** An empty history for its matches. */
  Relation newRelation(Relation.Retention retention) {
    return new Relation(retention, keyParts.length, boundSlots);
  }

  Sightings newSightings(Relation.Retention retention) {
    return new Sightings(retention, keyParts.length);
  }

  private boolean matchParts(Occurrence occurrence, Scope scope) {
    int keyed = 0;
    for (Part part : parts) {
      Object value = valueOf(part, occurrence);
      if (value == FieldPath.ABSENT) {
        return false;
      } else if (part.use() == Use.BIND) {
        scope.slots[part.slot()] = value;
      } else if (part.use() == Use.KEY) {
        key.set(keyed++, value);
      } else if (part.use() == Use.CONSTANT || part.use() == Use.REPEAT) {
        if (!Values.equal(value, expected(part, scope))) {
          return false;
        }
      }
    }
    scope.slots[eventSlot] = occurrence;
    matchedAny = true;
    return true;
  }

  /** Binds the clause's node variable alone, if it has one. */
  void supposeNode(String node, Scope scope) {
    if (parts[0].use() == Use.BIND) {
      scope.slots[parts[0].slot()] = node;
    }
  }

  boolean hasMatched() {
    return matchedAny;
  }

  /** The key of the event that has just matched. It holds until the next is asked for. */
  Probe keyOfMatch() {
    return key.seal();
  }

  /** The key that the bound variables ask for. It holds until the next is asked for. */
  Probe keyIn(Scope scope) {
    return key.of(scope.slots, keySlots);
  }

  void bind(Rows rows, int row, Scope scope) {
    rows.restore(row, scope.slots);
    scope.slots[eventSlot] = rows.occurrence(row);
  }

  /** The value that a place must have, where a constant or an earlier variable says, else null. */
  @Nullable Object fixed(Source.Place place, Scope scope) {
    for (Part part : parts) {
      if (part.place() == place && (part.use() == Use.CONSTANT || part.use() == Use.KEY)) {
        return expected(part, scope);
      }
    }
    return null;
  }

  /** The event that it asks for, which must be at a fixed node. */
  Violation.Missing missing(Scope scope) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < parts.length; i++) {
      Part part = parts[i];
      if (part.place() == Source.Place.FIELD
          && (part.use() == Use.CONSTANT || part.use() == Use.KEY)) {
        fields.put(
            clause.parts().get(i).field(), Values.external(Values.key(expected(part, scope))));
      }
    }
    Object peer = fixed(Source.Place.PEER, scope);
    return new Violation.Missing(
        String.valueOf(fixed(Source.Place.NODE, scope)),
        clause.kind(),
        clause.type().equals(Expr.WILDCARD) ? null : clause.type(),
        peer == null ? null : peer.toString(),
        fields);
  }

  /** Whether a hole of the right node and time could hold a match. */
  boolean fitsIn(Hole hole, Scope scope) {
    return hole.admits(clause, fixed(Source.Place.CHANNEL, scope), fixed(Source.Place.PEER, scope));
  }

  boolean binds(Source.Place place) {
    return Stream.of(parts).anyMatch(part -> part.place() == place && part.use() == Use.BIND);
  }

  /** Whether the key goes beyond the few values that nodes and channels have. */
  boolean hasSelectiveKey() {
    return Stream.of(keyParts)
        .anyMatch(part -> part.place() == Source.Place.FIELD || part.place() == Source.Place.EVENT);
  }

  /**
   * Whether two keys differ in just one field, which is not the first: the same thing, said
   * otherwise.
   */
  boolean isNearMiss(Scope scope, IntFunction<Object> found) {
    int differing = 0;
    int sameFields = 0;
    for (int i = 0; i < keyParts.length; i++) {
      boolean field = keyParts[i].place() == Source.Place.FIELD;
      if (Values.equal(scope.slots[keySlots[i]], found.apply(i))) {
        sameFields += field ? 1 : 0;
      } else if (!field || sameFields == 0 || ++differing > 1) {
        return false;
      }
    }
    return differing == 1;
  }

  private static Object expected(Part part, Scope scope) {
    return part.use() == Use.CONSTANT ? part.constant() : scope.slots[part.slot()];
  }

  private static Object valueOf(Part part, Occurrence occurrence) {
    TraceEvent event = occurrence.event();
    Object missing = part.use() == Use.ANYTHING ? Values.NULL : FieldPath.ABSENT;
    return switch (part.place()) {
      case NODE -> event.node();
      case FIELD -> Values.of(part.path().in(event.fields()));
      case PEER -> Objects.requireNonNullElse(event.peer(), missing);
      case CHANNEL -> Objects.requireNonNullElse(event.channel(), missing);
      case EVENT -> occurrence;
    };
  }
}
