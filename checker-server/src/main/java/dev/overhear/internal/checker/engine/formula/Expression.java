package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.property.internal.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A compiled formula or value. */
abstract class Expression {
  final Expr form;
  final Bindings bindings;

  /** Whether it has to wait for later events, and so can only be required, not evaluated. */
  final boolean waits;

  /** Most conditions are left out, and so are just that. */
  private final boolean isTrue;

  Expression(Expr form, Bindings bindings, boolean waits) {
    this.form = form;
    this.bindings = bindings;
    this.waits = waits;
    isTrue = form.equals(Expr.TRUE);
  }

  /** Returns the value, or an {@link Unknown}. */
  abstract Object evaluate(Scope scope);

  /** Returns a Boolean or an {@link Unknown}. */
  final Object test(Scope scope) {
    return isTrue ? true : Values.truth(evaluate(scope));
  }

  /** Tells the outcomes, now or later, of every way in which this formula is not as wanted. */
  final void require(boolean wanted, Scope scope, Outcomes outcomes) {
    act(waits ? !wanted : test(scope), wanted, scope, outcomes);
  }

  /** The rest of {@link #require}, given what {@link #test} has returned. */
  final void act(Object truth, boolean wanted, Scope scope, Outcomes outcomes) {
    if (truth instanceof Unknown unknown) {
      outcomes.unknown(unknown);
    } else if (!truth.equals(wanted)) {
      pursue(wanted, scope, outcomes);
    }
  }

  /**
   * Does the work of {@link #require}, for a formula that waits or is known to be not as wanted.
   */
  void pursue(boolean wanted, Scope scope, Outcomes outcomes) {
    outcomes.failed(
        finding(
            scope,
            kept -> {
              List<Occurrence> events = new ArrayList<>();
              StringBuilder text =
                  new StringBuilder(bindings.printer(kept).print(form))
                      .append(" is ")
                      .append(!wanted);
              aggregates()
                  .forEach(aggregate -> text.append(", ").append(aggregate.describe(kept, events)));
              return new Finding.Account(
                  form instanceof Expr.Literal ? "that must not happen" : text.toString(), events);
            }));
  }

  /** Whether it looks up the same keys, whatever the history holds. */
  boolean hasFixedKeys() {
    return false;
  }

  /** The aggregates whose values this one is computed from. */
  Stream<Aggregation> aggregates() {
    return Stream.empty();
  }

  /** A finding with the variables that are bound here. The account gets a copy of the scope. */
  final Finding finding(Scope scope, Function<Scope, Finding.Account> account) {
    Scope kept = scope.fork(scope.when);
    return new Finding(
        bindings.witness(scope),
        kept,
        () -> account.apply(kept).and(kept.when, new Finding.Account("", bindings.events(kept))));
  }
}
