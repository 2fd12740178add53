package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.history.Probe;
import dev.overhear.internal.checker.engine.history.RecentKeys;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.property.internal.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Recent values of a trigger's variables for which a formula over a role was true. A broadcast is
 * as many triggers as the role has members, and each would go through all of them again.
 */
final class Proofs {
  private final int[] slots;
  private final Probe key;
  private final RecentKeys proven;
  private int memberships;

  private Proofs(int[] slots) {
    this.slots = slots;
    key = new Probe(slots.length);
    proven = new RecentKeys(slots.length);
  }

  /**
   * Returns null unless the formula stays true for as long as what it found is in the window, and
   * no role grows.
   */
  static @Nullable Proofs of(Expression formula, List<EventStep> steps) {
    Expr form = formula.form;
    if (Forms.roles(form).findAny().isEmpty()
        || !Forms.staysTrue(form)
        || !steps.stream().allMatch(SightingStep.class::isInstance)) {
      return null;
    }
    return new Proofs(
        Forms.variables(form).stream()
            .filter(formula.bindings.names()::contains)
            .mapToInt(formula.bindings::slotOf)
            .toArray());
  }

  /** Does what {@link Expression#require} does, for a formula that is wanted true. */
  void require(Expression formula, Scope scope, Outcomes outcomes) {
    if (memberships != scope.world.memberships()) {
      memberships = scope.world.memberships();
      proven.clear();
    }
    if (!key.of(scope.slots, slots).isSmallAndExact()) {
      formula.require(true, scope, outcomes);
      return;
    } else if (proven.isKnownFrom(key, scope.view.fromUs())) {
      return;
    }
    scope.oldestFoundUs = View.OPEN;
    Object truth = formula.test(scope);
    if (truth.equals(true)) {
      proven.put(key, scope.oldestFoundUs);
    }
    formula.act(truth, true, scope, outcomes);
  }

  long bytes() {
    return proven.bytes();
  }
}
