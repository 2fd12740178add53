package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.form.Access;
import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Printer;
import dev.overhear.internal.checker.engine.form.Triggered;
import dev.overhear.internal.checker.engine.history.Relation;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compiles the resolved formula of one check, and collects the state that the result keeps. */
final class FormulaCompiler {
  private static final int ALL_ROWS = Integer.MAX_VALUE;

  /** The match that a {@code last} wants, and the trigger, which may come after it. */
  private static final int LAST_ROWS = 2;

  final List<EventStep> steps = new ArrayList<>();
  final List<Waiting> waits = new ArrayList<>();
  final List<String> scans = new ArrayList<>();
  final long keepUs;

  private final Hindsight.@Nullable Past past;
  private @Nullable Expr enclosingTemporal;
  private int slotCount;

  /** The past is given for a formula that waits but has no trigger. */
  FormulaCompiler(long keepUs, Hindsight.@Nullable Past past) {
    this.keepUs = keepUs;
    this.past = past;
  }

  int slotCount() {
    return slotCount;
  }

  EventPattern pattern(Source.Events clause, Bindings before) {
    return new EventPattern(clause, before, () -> slotCount++);
  }

  Expression compile(Expr expr, Bindings bindings) {
    if (expr instanceof Expr.Literal literal) {
      return Computation.literal(literal, bindings);
    } else if (expr instanceof Expr.Variable variable) {
      return Computation.variable(variable, bindings);
    } else if (expr instanceof Expr.Custom custom) {
      return Computation.custom(custom, bindings, compileAll(custom.operands(), bindings));
    } else if (expr instanceof Expr.Apply apply) {
      List<Expression> operands = compileAll(apply.operands(), bindings);
      return switch (apply.operator()) {
        case NOT -> new Negation(apply, bindings, operands.get(0));
        case AND, OR -> new Junction(apply, bindings, operands.get(0), operands.get(1));
        default -> Computation.operation(apply, bindings, operands);
      };
    }
    return expr instanceof Expr.Query query ? query(query, bindings) : temporal(expr, bindings);
  }

  private List<Expression> compileAll(List<Expr> exprs, Bindings bindings) {
    return exprs.stream().map(expr -> compile(expr, bindings)).toList();
  }

  private Expression temporal(Expr expr, Bindings bindings) {
    enclosingTemporal = expr;
    Expression body =
        compile(
            expr instanceof Expr.Within within ? within.body() : ((Expr.Finally) expr).body(),
            bindings);
    enclosingTemporal = null;
    if (past != null) {
      return new Hindsight(expr, bindings, body, past);
    }
    Waiting waiting = new Waiting(expr, bindings, body);
    waits.add(waiting);
    return waiting;
  }

  private Expression query(Expr.Query query, Bindings bindings) {
    // Most guards have no clause, and so need no search.
    if (query.sources().isEmpty()
        && query.quantifier() == Expr.Quantifier.SOME
        && query.body().equals(Expr.TRUE)) {
      return compile(query.where(), bindings);
    }
    Query.Clauses clauses = clauses(query, bindings);
    Expression body = compile(query.body(), clauses.inner());
    return switch (query.quantifier()) {
      case EACH, SOME -> new Quantification(query, bindings, clauses, body, keepUs);
      case LAST -> new Latest(query, bindings, clauses, body);
      default -> new Aggregation(query, bindings, clauses, body);
    };
  }

  private Query.Clauses clauses(Expr.Query query, Bindings outer) {
    Set<String> unbound = new HashSet<>();
    query.sources().forEach(source -> unbound.addAll(Forms.variables(source)));
    List<Expr> conditions = new ArrayList<>(Forms.conjuncts(query.where()));
    Step first = new Step();
    Step last = first;
    Bindings bindings = outer;
    for (Source source : query.sources()) {
      attachDecidable(conditions, unbound, last, bindings);
      Step step;
      if (source instanceof Source.Events events) {
        EventStep eventStep = eventStep(query, events, bindings);
        bindings = eventStep.pattern.bindings;
        step = eventStep;
      } else {
        Function<Scope, Object> range =
            source instanceof Source.Items items
                ? compile(items.list(), bindings)::evaluate
                : ValueStep.membersOf(((Source.Role) source).role());
        String variable = Forms.variableOf(source);
        boolean binds = !bindings.names().contains(variable);
        int slot = binds ? slotCount++ : bindings.slotOf(variable);
        bindings =
            binds && !variable.equals(Expr.WILDCARD) ? bindings.with(variable, slot) : bindings;
        step = new ValueStep(slot, binds, range);
      }
      last.followWith(step);
      last = step;
    }
    attachDecidable(conditions, unbound, last, bindings);
    return new Query.Clauses(
        first,
        query.sources().size() == 1 && last instanceof EventStep only ? only : null,
        bindings);
  }

  /**
   * Gives a step the conditions that the variables bound so far decide, and takes them off the
   * list.
   */
  private void attachDecidable(
      List<Expr> conditions, Set<String> unbound, Step step, Bindings bindings) {
    unbound.removeAll(bindings.names());
    List<Expr> decidable =
        conditions.stream()
            .filter(condition -> Collections.disjoint(Forms.variables(condition), unbound))
            .toList();
    conditions.removeAll(decidable);
    if (!decidable.isEmpty()) {
      step.filterBy(compile(Forms.allOf(decidable), bindings));
    }
  }

  private EventStep eventStep(Expr.Query query, Source.Events clause, Bindings before) {
    EventPattern pattern = pattern(clause, before);
    Bindings after = pattern.bindings;
    Set<String> own = new HashSet<>(after.names());
    own.removeAll(before.names());
    Access access = Access.plan(query, own, before.names());
    Plan plan =
        new Plan(
            query,
            pattern,
            access,
            own,
            enclosingTemporal instanceof Expr.Within,
            keepUs != View.OPEN);

    Expr.Apply range = access.range();
    BindingStep.Ranking ranking = null;
    if (range != null) {
      ranking =
          new BindingStep.Ranking(
              compile(range.operands().get(0), after),
              range.operator(),
              compile(range.operands().get(1), before),
              false);
    } else if (plan.sortsByValue()) {
      Expression value = compile(query.body(), after);
      ranking =
          new BindingStep.Ranking(value, null, value, query.quantifier() == Expr.Quantifier.MAX);
    }
    BindingStep.RunningTally tally =
        plan.tallies()
            ? new BindingStep.RunningTally(query.quantifier(), compile(query.body(), after))
            : null;
    int rows =
        plan.tallies() ? Aggregation.SHOWN_EVENTS : plan.needsOnlyLatest() ? LAST_ROWS : ALL_ROWS;
    Relation.Retention retention = new Relation.Retention(plan.isDistinct(), rows, horizonUs());
    HoleFilter holes =
        new HoleFilter(
            pattern,
            pattern.binds(Source.Place.NODE)
                ? compile(Triggered.nodeGuard(query, clause, before.names()), after)
                : null,
            access.after() == null ? -1 : before.slotOf(access.after()),
            access.before() == null ? -1 : before.slotOf(access.before()),
            access.rangesOverTime(clause) ? ranking : null);
    Expression filter = compile(access.filter(), after);
    // Hindsight goes back over many moments, for which only a relation has a quick way.
    EventStep step =
        plan.asksOnlyWhetherSeen() && past == null
            ? new SightingStep(pattern, pattern.newSightings(retention), filter, holes)
            : new BindingStep(
                pattern, pattern.newRelation(retention), filter, holes, ranking, tally);
    steps.add(step);
    if (plan.scans()) {
      scans.add(Printer.PLAIN.clause(clause));
    }
    return step;
  }

  /** How long before a trigger that is yet to be judged an event can matter. */
  private long horizonUs() {
    if (past != null || enclosingTemporal instanceof Expr.Finally) {
      return View.OPEN;
    }
    return enclosingTemporal instanceof Expr.Within within
        ? View.plus(keepUs, within.boundUs())
        : keepUs;
  }
}
