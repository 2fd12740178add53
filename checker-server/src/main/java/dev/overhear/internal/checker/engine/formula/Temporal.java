package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.text.Durations;
import dev.overhear.property.internal.Expr;
import org.jspecify.annotations.Nullable;

/** {@code within} or {@code finally}: a body that is judged at later moments than the trigger's. */
abstract class Temporal extends Expression {
  private static final Unknown PAST_THE_END =
      new Unknown("a deadline lies past the end of the trace");
  private static final Unknown NOT_ENDED =
      new Unknown("the trace ends before every node has stopped");

  final Expression body;

  /** The bound of a within, or {@link View#OPEN} for a finally. */
  final long boundUs;

  final String when;

  Temporal(Expr form, Bindings bindings, boolean waits, Expression body) {
    super(form, bindings, waits);
    this.body = body;
    boundUs = form instanceof Expr.Within within ? within.boundUs() : View.OPEN;
    when =
        form instanceof Expr.Within
            ? " within " + Durations.format(boundUs)
            : " by the end of the run";
  }

  final boolean isFinally() {
    return form instanceof Expr.Finally;
  }

  /**
   * Judges a within whose body was never true, and leaves the scope's view at what shows why.
   *
   * @param expired whether time has passed the deadline, rather than the trace ended first
   * @param doubt why an earlier try was undecided, or null
   */
  final Object timedOut(Scope scope, long deadlineUs, boolean expired, @Nullable Unknown doubt) {
    if (!expired && !scope.world.isComplete()) {
      return PAST_THE_END;
    }
    scope.view.moveOn(View.OPEN, deadlineUs, View.Moment.DEADLINE);
    Object truth = body.test(scope);
    return doubt != null && truth.equals(false) ? doubt : truth;
  }

  /** Judges a finally, and leaves the scope's view at what shows why. */
  final Object atEnd(Scope scope, boolean wanted) {
    scope.view.moveOn(View.OPEN, View.OPEN, View.Moment.PLAIN);
    Object truth = body.test(scope);
    if (!truth.equals(!wanted) || scope.world.isComplete()) {
      return truth;
    }
    // A run that goes on could still put it right, unless no later event can change the answer.
    scope.view.moveOn(View.OPEN, View.OPEN, View.Moment.UNFINISHED);
    return body.test(scope).equals(truth) ? truth : NOT_ENDED;
  }

  /** Passes on the judgement that was made in the scope. */
  final void report(Object truth, boolean wanted, Scope scope, Outcomes outcomes) {
    if (truth instanceof Unknown unknown) {
      outcomes.unknown(unknown);
    } else if (!truth.equals(wanted)) {
      body.pursue(wanted, scope, outcomes);
    }
  }
}
