package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.property.internal.Expr;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Judges a {@code within} or {@code finally} with no trigger: once, at its last deadline or at the
 * end.
 */
final class WholeRunCheck extends Check {
  private static final int MOMENT_BYTES = 32;

  private final Hindsight.Past past;
  private final Expression expression;
  private final long boundUs;
  private final boolean waitsForEnd;
  private final Consumer<String> onEmptyRole;
  private @Nullable Occurrence first;
  private boolean judged;

  WholeRunCheck(
      World world, Ledger ledger, Expr formula, Hindsight.Past past, Consumer<String> onEmptyRole) {
    super(world, ledger, new FormulaCompiler(View.OPEN, past), formula);
    this.past = past;
    this.onEmptyRole = onEmptyRole;
    expression = compiled.compile(formula, Bindings.NONE);
    boundUs = Forms.longestBoundUs(formula);
    waitsForEnd = Forms.hasFinally(formula);
  }

  @Override
  void accept(Occurrence occurrence) {
    if (judged) {
      return;
    }
    if (first == null) {
      first = occurrence;
      past.startUs = occurrence.time();
    }
    // A later event must not take the place of an equal one that came in time.
    if (!waitsForEnd && occurrence.time() > deadlineUs()) {
      return;
    }
    boolean matters = remember(occurrence) || world.hasLifeChanged();
    if (matters && occurrence.time() <= deadlineUs()) {
      past.moments.add(new Hindsight.Moment(occurrence.order(), View.Moment.WAITING));
    }
  }

  @Override
  void holeOpened() {
    if (!judged && first != null) {
      past.moments.add(new Hindsight.Moment(world.events(), View.Moment.IN_HOLE));
    }
  }

  @Override
  void advance(long timeUs) {
    past.reachedUs = timeUs;
    if (!waitsForEnd && deadlineUs() < timeUs) {
      finish();
    }
  }

  @Override
  void finish() {
    if (judged || first == null) {
      return;
    }
    judged = true;
    long untilUs = waitsForEnd ? View.OPEN : deadlineUs();
    Scope scope = scope();
    scope
        .view
        .moveTo(first, View.OPEN)
        .moveOn(View.OPEN, untilUs, View.Moment.PLAIN)
        .admitMembers(world.membersAt(untilUs));
    Optional<String> emptyRole =
        Forms.roles(formula).filter(role -> world.members(role, scope.view).isEmpty()).findFirst();
    if (emptyRole.isPresent()) {
      onEmptyRole.accept(emptyRole.get());
    } else {
      ledger.checked();
      expression.require(true, scope, violations());
    }
    clear();
  }

  @Override
  void clear() {
    super.clear();
    past.moments.clear();
  }

  @Override
  long bytes() {
    return super.bytes() + (long) MOMENT_BYTES * past.moments.size();
  }

  private long deadlineUs() {
    return View.plus(past.startUs, boundUs);
  }
}
