package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.property.internal.Expr;
import java.util.ArrayList;
import java.util.List;

/**
 * A {@code within} or {@code finally} with no trigger. Its roles have their members only at the
 * deadline, so it is judged then, by going back over the moments at which it could have been true.
 */
final class Hindsight extends Temporal {
  /** Just after the event of an order, or inside a hole that follows it. */
  record Moment(long order, View.Moment kind) {}

  /** What is known about the run when the formula is judged. */
  static final class Past {
    /** When the formula's value may have changed. */
    final List<Moment> moments = new ArrayList<>();

    long startUs;

    /** Time has passed every deadline before this. */
    long reachedUs = Long.MIN_VALUE;
  }

  private final Past past;
  private final boolean staysTrue;

  Hindsight(Expr form, Bindings bindings, Expression body, Past past) {
    super(form, bindings, true, body);
    this.past = past;
    staysTrue = Forms.staysTrue(body.form);
  }

  @Override
  Object evaluate(Scope scope) {
    throw new IllegalStateException("the resolver lets no waiting formula stand as a value");
  }

  @Override
  void pursue(boolean wanted, Scope outer, Outcomes outcomes) {
    long deadlineUs = isFinally() ? View.OPEN : View.plus(past.startUs, boundUs);
    Scope scope = outer.fork(when);
    scope.view.admitMembers(outer.world.membersAt(deadlineUs));
    report(isFinally() ? atEnd(scope, wanted) : replay(scope, deadlineUs), wanted, scope, outcomes);
  }

  private Object replay(Scope scope, long deadlineUs) {
    Unknown doubt = null;
    for (Moment moment :
        staysTrue ? List.of(new Moment(View.OPEN, View.Moment.WAITING)) : past.moments) {
      scope.view.moveOn(moment.order(), deadlineUs, moment.kind());
      Object truth = body.test(scope);
      if (truth.equals(true)) {
        return true;
      }
      doubt = truth instanceof Unknown unknown ? unknown : doubt;
    }
    return timedOut(scope, deadlineUs, deadlineUs < past.reachedUs, doubt);
  }
}
