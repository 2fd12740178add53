package dev.overhear.internal.checker.lane;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Triggered;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A variable that a formula's trigger binds and every other clause matches. All the events that one
 * check can look at then have the same value there.
 */
record PartitionKey(Expr formula, String variable) {
  /** Takes a resolved formula with no {@code and} at its top. */
  static Optional<PartitionKey> of(Expr formula) {
    Optional<Triggered> trigger =
        Triggered.of(formula)
            .or(() -> Triggered.refuting(Forms.negate(formula)).stream().findFirst());
    // Fields come first, since they tend to have the most values.
    return trigger.stream()
        .flatMap(split -> split.trigger().parts().stream())
        .sorted(Comparator.comparing(part -> part.place() != Source.Place.FIELD))
        .flatMap(part -> Forms.variables(part.pattern()).stream())
        .map(variable -> new PartitionKey(formula, variable))
        .filter(key -> key.clauses().allMatch(clause -> key.partIn(clause).isPresent()))
        .findFirst();
  }

  /** It is the same in every JVM. A value whose hash might not be goes to the first shard. */
  static int shardOf(@Nullable Object value, int shards) {
    return Math.floorMod((stableHash(value) * 0x9e3779b1) >>> Byte.SIZE, shards);
  }

  Stream<Source.Events> clauses() {
    return Forms.sources(formula)
        .filter(Source.Events.class::isInstance)
        .map(Source.Events.class::cast);
  }

  /** Gives an event's value at the key's place in a clause, or {@link FieldPath#ABSENT}. */
  Function<TraceEvent, @Nullable Object> reader(Source.Events clause) {
    Source.Part part = partIn(clause).orElseThrow();
    FieldPath path = new FieldPath(part.field());
    return switch (part.place()) {
      case FIELD -> event -> path.in(event.fields());
      case PEER -> TraceEvent::peer;
      case CHANNEL -> TraceEvent::channel;
      default -> TraceEvent::node;
    };
  }

  /**
   * The formula, for the triggers of one shard alone. A lane also gets events of other shards, but
   * not all of them.
   */
  Expr limitedTo(int shard, int shards) {
    Expr mine =
        new Expr.Custom(
            "shard",
            values -> shardOf(values.get(0), shards) == shard,
            List.of(new Expr.Variable(variable)));
    return Forms.is(formula, Operator.NOT)
        ? Expr.apply(Operator.NOT, ((Expr.Query) Forms.operand(formula, 0)).filtered(mine))
        : guarded((Expr.Query) formula, mine);
  }

  private Optional<Source.Part> partIn(Source.Events clause) {
    return clause.parts().stream()
        .filter(
            part ->
                part.place() != Source.Place.EVENT
                    && part.pattern().equals(new Expr.Variable(variable)))
        .findFirst();
  }

  private static Expr guarded(Expr.Query each, Expr condition) {
    return each.sources().stream().anyMatch(Source.Events.class::isInstance)
        ? each.filtered(condition)
        : each.withBody(guarded((Expr.Query) each.body(), condition));
  }

  private static int stableHash(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return items.stream()
          .mapToInt(PartitionKey::stableHash)
          .reduce(0, (hash, item) -> 31 * hash + item);
    }
    return value instanceof String
            || value instanceof Long
            || value instanceof Integer
            || value instanceof Double
        ? Values.hash(value)
        : 0;
  }
}
