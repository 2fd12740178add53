package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.history.Watcher;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Runs one compiled formula over the events. Subclasses say when it is judged. */
abstract class Check {
  private static final int MAX_EVENTS_SHOWN = 8;

  final World world;
  final Ledger ledger;
  final FormulaCompiler compiled;
  final Expr formula;

  private final Queue<Watcher> changed = new ArrayDeque<>();
  final boolean asksWhoIsRunning;
  private @Nullable Scope scope;

  Check(World world, Ledger ledger, FormulaCompiler compiled, Expr formula) {
    this.world = world;
    this.ledger = ledger;
    this.compiled = compiled;
    this.formula = formula;
    asksWhoIsRunning = Forms.uses(formula, Operator.RUNNING);
  }

  /** Whether events of this kind and type can matter to it. */
  boolean heeds(Event.Kind kind, @Nullable String type) {
    return true;
  }

  abstract void accept(Occurrence occurrence);

  /** A hole has opened. */
  void holeOpened() {
    retryObligations();
  }

  void advance(long timeUs) {
    for (EventStep step : compiled.steps) {
      step.history.advance(timeUs);
    }
  }

  void finish() {
    compiled.waits.forEach(Waiting::finish);
    weighHoles(ledger);
  }

  /** Tells a ledger of the holes that could hide a check. */
  void weighHoles(Ledger into) {}

  /** Frees all memory. No call follows but {@link #bytes}. */
  void clear() {
    compiled.waits.forEach(Waiting::clear);
    compiled.steps.forEach(step -> step.history.clear());
  }

  long bytes() {
    long bytes = 0;
    for (EventStep step : compiled.steps) {
      bytes += step.bytes();
    }
    for (Waiting waiting : compiled.waits) {
      bytes += waiting.bytes();
    }
    return bytes;
  }

  /** The scope to evaluate in. Its size is known only once the subclass has compiled everything. */
  final Scope scope() {
    if (scope == null) {
      scope = new Scope(world, compiled.slotCount());
    }
    return scope;
  }

  /** Remembers an event, tries what waits for it again, and returns whether any clause matched. */
  final boolean remember(Occurrence occurrence) {
    boolean matched = false;
    for (int i = 0; i < compiled.steps.size(); i++) {
      matched |= compiled.steps.get(i).offer(occurrence, scope(), changed);
    }
    if (matched) {
      Watcher.runAll(changed);
    }
    if (asksWhoIsRunning && world.hasLifeChanged()) {
      retryObligations();
    }
    return matched;
  }

  /** Outcomes that go to the ledger. */
  final Outcomes violations() {
    return new Doubting() {
      @Override
      public void failed(Finding finding) {
        ledger.violated(finding.witness(), () -> violation(finding));
      }
    };
  }

  /** Outcomes for the goal of a {@code reachable}, whose negation is required. */
  final Outcomes goal(Runnable onReached) {
    return new Doubting() {
      @Override
      public void failed(Finding finding) {
        onReached.run();
      }
    };
  }

  private void retryObligations() {
    compiled.waits.forEach(waiting -> waiting.retryAll(changed));
    Watcher.runAll(changed);
  }

  private Violation violation(Finding finding) {
    Occurrence trigger = finding.scope().trigger;
    View moment = finding.scope().view;
    Finding.Account account = finding.account().get();
    List<TraceEvent> events =
        account.events().stream()
            .distinct()
            .limit(MAX_EVENTS_SHOWN)
            .sorted(Comparator.comparingLong(Occurrence::order))
            .map(Occurrence::event)
            .toList();
    long deadlineUs = moment.deadlineUs();
    return new Violation(
        finding.witness(),
        (trigger == null ? "" : trigger + ", but ") + account.text(),
        events,
        account.missing(),
        deadlineUs == View.OPEN ? null : deadlineUs,
        deadlineUs == View.OPEN && moment.lastOrder() == View.OPEN,
        world.faults().leadingTo(moment, finding.witness(), events));
  }

  private abstract class Doubting implements Outcomes {
    @Override
    public final void unknown(Unknown why) {
      ledger.doubt(why.reason());
    }
  }
}
