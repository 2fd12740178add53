package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.history.Ranks;
import dev.overhear.internal.checker.engine.value.Tally;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.property.internal.Expr;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** {@code count}, {@code sum}, {@code min} or {@code max}. */
final class Aggregation extends Query {
  static final int SHOWN_EVENTS = 4;

  Aggregation(Expr.Query query, Bindings bindings, Clauses clauses, Expression body) {
    super(query, bindings, clauses, body);
  }

  @Override
  Object evaluate(Scope scope) {
    BindingStep only = (BindingStep) clauses.only();
    Tally tally = new Tally(query.quantifier());
    if (only != null && only.tally != null) {
      Tally running = only.relation.buckets.tally(only.bucket(scope));
      return (running == null ? tally : running).result(only.holes.hiding(scope, 0));
    }
    boolean bestComesFirst = only != null && isSortedByValue(only, scope);
    Unknown hidden =
        search(
            scope,
            doubt -> {
              tally.add(body.evaluate(scope), false, doubt);
              return !bestComesFirst || doubt != null;
            });
    return tally.result(hidden);
  }

  @Override
  Stream<Aggregation> aggregates() {
    return Stream.of(this);
  }

  /** Tells the value, and adds a few of the events that it comes from. */
  String describe(Scope scope, List<Occurrence> events) {
    int limit = events.size() + SHOWN_EVENTS;
    int outer = bindings.events(scope).size();
    search(
        scope,
        doubt -> {
          clauses.inner().events(scope).stream().skip(outer).forEach(events::add);
          return events.size() < limit;
        });
    return "the "
        + query.quantifier().name().toLowerCase(Locale.ROOT)
        + " being "
        + Values.describe(evaluate(scope));
  }

  private static boolean isSortedByValue(BindingStep only, Scope scope) {
    if (only.ranking == null || only.ranking.operator() != null) {
      return false;
    }
    Ranks ranks = only.relation.buckets.ranks(only.bucket(scope));
    return ranks == null || ranks.areOrdered();
  }
}
