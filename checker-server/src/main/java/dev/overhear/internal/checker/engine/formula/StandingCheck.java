package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.history.Watcher;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.property.internal.Expr;
import org.jspecify.annotations.Nullable;

/** Judges a formula with no trigger after every event that could change it. */
final class StandingCheck extends Check {
  private final Expression expression;
  private final boolean wanted;
  private final Outcomes outcomes;
  private boolean stale = true;
  private final Watcher watcher = new Watcher(() -> stale = true);

  /** With a callback, the formula is the goal of a {@code reachable}; else it must always hold. */
  StandingCheck(
      World world, Ledger ledger, long keepUs, Expr formula, @Nullable Runnable onReached) {
    super(world, ledger, new FormulaCompiler(keepUs, null), formula);
    wanted = onReached == null;
    outcomes = onReached == null ? violations() : goal(onReached);
    expression = compiled.compile(formula, Bindings.NONE);
  }

  @Override
  void accept(Occurrence occurrence) {
    remember(occurrence);
    // A window moves on with every event.
    if (stale || world.hasLifeChanged() || compiled.keepUs != View.OPEN) {
      scope().view.moveTo(occurrence, compiled.keepUs);
      judge();
    }
  }

  @Override
  void holeOpened() {
    Occurrence latest = world.latest();
    if (latest != null) {
      scope().view.moveTo(latest, compiled.keepUs).moveOn(View.OPEN, View.OPEN, View.Moment.PLAIN);
      judge();
    }
    stale = true;
  }

  @Override
  void weighHoles(Ledger into) {
    if (compiled.keepUs != View.OPEN) {
      // A hidden event of any kind would have been a moment with a window of its own.
      world.holes().all().forEach(hole -> into.doubt(hole.unknown().reason()));
    }
  }

  private void judge() {
    Scope scope = scope();

    stale = false;
    watcher.clear();
    scope.watcher = watcher;
    expression.require(wanted, scope, outcomes);
    scope.watcher = null;
  }
}
