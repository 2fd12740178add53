package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.world.Unknown;
import org.jspecify.annotations.Nullable;

/** One clause of a query. This class itself is the step that binds nothing. */
class Step {
  private @Nullable Expression condition;
  private @Nullable Step next;

  /** Adds the conditions that can be decided once this step has bound its variables. */
  final void filterBy(Expression added) {
    condition = added;
  }

  final boolean hasCondition() {
    return condition != null;
  }

  final void followWith(Step following) {
    next = following;
  }

  /** Binds each match in turn and proceeds. Returns false once the search is over. */
  boolean run(Scope scope, Search search, @Nullable Unknown doubt) {
    return proceed(scope, search, doubt);
  }

  final boolean proceed(Scope scope, Search search, @Nullable Unknown doubt) {
    Object passes = condition == null ? true : condition.test(scope);
    if (passes.equals(false)) {
      return true;
    }
    Unknown doubtSoFar = passes instanceof Unknown unknown ? unknown : doubt;
    return next == null ? search.visitor.visit(doubtSoFar) : next.run(scope, search, doubtSoFar);
  }
}
