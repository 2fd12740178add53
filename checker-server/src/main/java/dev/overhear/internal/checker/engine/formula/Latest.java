package dev.overhear.internal.checker.engine.formula;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.property.internal.Expr;
import java.util.List;

/** {@code last}: the body, at the latest match other than the trigger. */
final class Latest extends Query {
  private final EventStep step;

  Latest(Expr.Query query, Bindings bindings, Clauses clauses, Expression body) {
    super(query, bindings, clauses, body);
    step = requireNonNull(clauses.only());
  }

  @Override
  Object evaluate(Scope scope) {
    Object found = find(scope);
    return found.equals(true) ? body.test(scope) : Values.not(found);
  }

  @Override
  void pursue(boolean wanted, Scope scope, Outcomes outcomes) {
    Object found = find(scope);
    if (found instanceof Unknown unknown) {
      outcomes.unknown(unknown);
    } else if (found.equals(true)) {
      body.require(wanted, scope, outcomes);
    } else if (!wanted) {
      outcomes.failed(
          finding(
              scope,
              kept ->
                  new Finding.Account(
                      "there is no last " + bindings.printer(kept).clauses(query), List.of())));
    }
  }

  /**
   * Binds the latest match and returns true. Else false if there is none, or why it is not known.
   */
  private Object find(Scope scope) {
    Object[] found = {false};
    Unknown hidden =
        search(
            scope,
            doubt -> {
              if (step.matched(scope).equals(scope.trigger)) {
                return true;
              }
              // Only a hole after the match could hold a later one.
              Unknown why =
                  doubt != null ? doubt : step.holes.hiding(scope, step.matched(scope).order());
              found[0] = why != null ? why : true;
              return false;
            });
    return hidden != null && found[0].equals(false) ? hidden : found[0];
  }
}
