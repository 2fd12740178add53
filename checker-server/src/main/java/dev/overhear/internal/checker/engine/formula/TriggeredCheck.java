package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.form.Printer;
import dev.overhear.internal.checker.engine.form.Triggered;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Hole;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import org.jspecify.annotations.Nullable;

/** Judges a formula once for each event that matches its trigger. */
final class TriggeredCheck extends Check {
  /** What the formula stands for. */
  enum Purpose {
    /** It was written with this trigger, so each match counts as a check. */
    WRITTEN,
    /** It is one way for a formula with no trigger to turn false. */
    DERIVED,
    /** Its failure means that the goal of a {@code reachable} is reached. */
    GOAL
  }

  final EventPattern trigger;

  private final Purpose purpose;
  private final Expression guard;
  private final Expression nodeGuard;
  private final Expression rest;
  private final @Nullable Proofs proofs;
  private final Outcomes destination;

  TriggeredCheck(
      World world,
      Ledger ledger,
      long keepUs,
      Expr formula,
      Triggered split,
      Purpose purpose,
      Runnable onReached) {
    super(world, ledger, new FormulaCompiler(keepUs, null), formula);
    this.purpose = purpose;
    destination = purpose == Purpose.GOAL ? goal(onReached) : violations();
    trigger = compiled.pattern(split.trigger(), Bindings.NONE);
    guard = compiled.compile(split.guard(), trigger.bindings);
    nodeGuard = compiled.compile(split.nodeGuard(), trigger.bindings);
    int guardSteps = compiled.steps.size();
    rest = compiled.compile(split.rest(), trigger.bindings);
    proofs = Proofs.of(rest, compiled.steps.subList(guardSteps, compiled.steps.size()));
    compiled.waits.forEach(waiting -> waiting.timeIn(ledger));
  }

  @Override
  boolean heeds(Event.Kind kind, @Nullable String type) {
    return asksWhoIsRunning
        || trigger.heeds(kind, type)
        || compiled.steps.stream().anyMatch(step -> step.pattern.heeds(kind, type));
  }

  @Override
  void accept(Occurrence occurrence) {
    remember(occurrence);
    Scope scope = scope();
    if (!trigger.match(occurrence, scope)) {
      return;
    }
    scope.trigger = occurrence;
    scope.view.moveTo(occurrence, compiled.keepUs);
    Object passes = guard.test(scope);
    if (passes.equals(false)) {
      return;
    }
    if (purpose == Purpose.WRITTEN) {
      ledger.checked();
    }
    Outcomes outcomes = destination.doubted(Values.unknownIn(passes));
    if (proofs == null) {
      rest.require(true, scope, outcomes);
    } else {
      proofs.require(rest, scope, outcomes);
    }
  }

  @Override
  void weighHoles(Ledger into) {
    for (Hole hole : world.holes().all()) {
      if (!couldHideTrigger(hole)) {
        continue;
      }
      if (hole.isTail() && purpose == Purpose.WRITTEN) {
        into.note(hole.unknown().reason() + "; a trigger among them was not checked");
      } else {
        into.doubt(
            hole.unknown().reason()
                + ", which may hide '"
                + Printer.PLAIN.clause(trigger.clause)
                + "'");
      }
    }
  }

  @Override
  long bytes() {
    return super.bytes() + (proofs == null ? 0 : proofs.bytes());
  }

  private boolean couldHideTrigger(Hole hole) {
    Scope scope = scope();
    String node = hole.node().name();
    Object fixedNode = trigger.fixed(Source.Place.NODE, scope);
    if ((fixedNode != null && !fixedNode.equals(node)) || !trigger.fitsIn(hole, scope)) {
      return false;
    }
    trigger.supposeNode(node, scope);
    scope.view.admitMembers(View.OPEN);
    return hole.node().mayHaveAnyRole() || !nodeGuard.test(scope).equals(false);
  }
}
