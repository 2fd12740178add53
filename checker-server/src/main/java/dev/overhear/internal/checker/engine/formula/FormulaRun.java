package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Printer;
import dev.overhear.internal.checker.engine.form.Resolver;
import dev.overhear.internal.checker.engine.form.Triggered;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.PropertyRun;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks one property that a formula states. */
public final class FormulaRun implements PropertyRun {
  private final World world;
  private final Ledger ledger;
  private final Expr formula;
  private final long keepUs;
  private final boolean reachable;
  private final List<Check> checks = new ArrayList<>();
  private final List<TriggeredCheck> written = new ArrayList<>();
  private boolean judgedAfterEveryEvent;
  private boolean reached;

  /** Throws {@link FormException} where the formula has no meaning. */
  public FormulaRun(Definition.OfFormula definition, World world, Ledger ledger) {
    this.world = world;
    this.ledger = ledger;
    formula = Resolver.resolve(definition);
    keepUs = definition.keepUs();
    reachable = definition.kind() == Definition.Kind.REACHABLE;
    if (reachable) {
      addStanding(formula, formula, TriggeredCheck.Purpose.GOAL);
    } else {
      (formula.equals(Expr.TRUE) ? List.of(formula) : Forms.conjuncts(formula)).forEach(this::add);
    }
  }

  @Override
  public OptionalLong causalHorizonUs() {
    if (!Forms.usesCausality(formula)) {
      return OptionalLong.empty();
    }
    return OptionalLong.of(
        Forms.hasFinally(formula) ? View.OPEN : View.plus(keepUs, Forms.longestBoundUs(formula)));
  }

  @Override
  public List<String> scans() {
    return checks.stream().flatMap(check -> check.compiled.scans.stream()).distinct().toList();
  }

  @Override
  public boolean heeds(Event.Kind kind, @Nullable String type) {
    return judgedAfterEveryEvent || checks.stream().anyMatch(check -> check.heeds(kind, type));
  }

  @Override
  public void accept(Occurrence occurrence) {
    if (reached) {
      return;
    }
    if (judgedAfterEveryEvent) {
      ledger.checked();
    }
    for (int i = 0; i < checks.size(); i++) {
      checks.get(i).accept(occurrence);
    }
    if (reached) {
      clear();
    }
  }

  @Override
  public void holeOpened() {
    checks.forEach(Check::holeOpened);
  }

  @Override
  public void advance(long timeUs) {
    for (Check check : checks) {
      check.advance(timeUs);
    }
  }

  @Override
  public void weighHoles(Ledger into) {
    if (reached) {
      into.forgetDoubts();
    } else if (reachable || into.checks() == 0) {
      into.unexercised(reachable ? "it has not been reached yet" : "nothing has triggered it yet");
    }
    checks.forEach(check -> check.weighHoles(into));
  }

  @Override
  public void finish() {
    if (reached) {
      ledger.forgetDoubts();
      return;
    }
    checks.forEach(Check::finish);
    List<String> emptyRoles =
        Forms.roles(formula).filter(role -> !world.roles().contains(role)).toList();
    if (reachable) {
      ledger.unexercised("it was never reached");
    } else if (written.isEmpty() && !emptyRoles.isEmpty()) {
      ledger.unexercised(noMembers(emptyRoles.get(0)));
    } else if (ledger.checks() == 0 && !written.isEmpty()) {
      ledger.unexercised(neverTriggered(written.get(0).trigger));
    } else if (world.events() == 0) {
      ledger.unexercised("the trace has no events");
    }
    if (!written.isEmpty()) {
      emptyRoles.forEach(role -> ledger.note(noMembers(role)));
    }
    noteUnmatchedClauses();
  }

  @Override
  public long bytes() {
    return checks.stream().mapToLong(Check::bytes).sum();
  }

  @Override
  public void clear() {
    checks.forEach(Check::clear);
    checks.clear();
  }

  private void add(Expr part) {
    Optional<Triggered> split = Triggered.of(part);
    if (split.isPresent()) {
      written.add(addTriggered(part, split.get(), TriggeredCheck.Purpose.WRITTEN));
    } else if (Forms.isTemporal(part)) {
      checks.add(
          new WholeRunCheck(
              world,
              ledger,
              part,
              new Hindsight.Past(),
              role -> ledger.unexercised(noMembers(role))));
    } else {
      addStanding(part, Forms.negate(part), TriggeredCheck.Purpose.DERIVED);
    }
  }

  /** Adds a formula with no trigger, given also as what is to be looked out for. */
  private void addStanding(Expr part, Expr lookedFor, TriggeredCheck.Purpose purpose) {
    judgedAfterEveryEvent = true;
    List<Triggered> splits = Triggered.refuting(lookedFor);
    splits.forEach(split -> addTriggered(part, split, purpose));
    if (splits.isEmpty()) {
      checks.add(new StandingCheck(world, ledger, keepUs, part, reachable ? this::reach : null));
    }
  }

  private TriggeredCheck addTriggered(Expr part, Triggered split, TriggeredCheck.Purpose purpose) {
    TriggeredCheck check =
        new TriggeredCheck(world, ledger, keepUs, part, split, purpose, this::reach);
    checks.add(check);
    return check;
  }

  private void reach() {
    reached = true;
  }

  // A misspelt type looks like a message that never came.
  private void noteUnmatchedClauses() {
    if (ledger.verdict() == Verdict.HOLDS || (ledger.checks() == 0 && !written.isEmpty())) {
      return;
    }
    for (Check check : checks) {
      Stream<EventPattern> patterns = check.compiled.steps.stream().map(step -> step.pattern);
      Stream.concat(
              patterns,
              check instanceof TriggeredCheck triggered
                  ? Stream.of(triggered.trigger)
                  : Stream.empty())
          .filter(pattern -> !pattern.hasMatched())
          .forEach(pattern -> ledger.note(neverMatched(pattern)));
    }
  }

  private String neverTriggered(EventPattern trigger) {
    return trigger.hasMatched()
        ? "events matched '"
            + Printer.PLAIN.clause(trigger.clause)
            + "', but none passed its role or 'where'"
        : neverMatched(trigger);
  }

  private String neverMatched(EventPattern pattern) {
    Source.Events clause = pattern.clause;
    return "no event matched '"
        + Printer.PLAIN.clause(clause)
        + "'; "
        + world.census().nearest(clause.kind(), clause.type());
  }

  private String noMembers(String role) {
    return "no node had the role '"
        + role
        + "'"
        + (world.roles().isEmpty()
            ? ""
            : "; roles seen: " + String.join(", ", Spelling.byNearness(role, world.roles())));
  }
}
