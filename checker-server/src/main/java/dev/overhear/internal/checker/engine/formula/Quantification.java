package dev.overhear.internal.checker.engine.formula;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Printer;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.text.Durations;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code each} or {@code some}. They mirror each other: one match decides both. */
final class Quantification extends Query {
  private static final Map<Event.Kind, List<String>> VERBS =
      Map.of(
          Event.Kind.SENT, List.of("had not sent", "did not send"),
          Event.Kind.RECEIVED, List.of("had not received", "did not receive"),
          Event.Kind.DID, List.of("had not done", "did not do"),
          Event.Kind.STARTED, List.of("had not started", "did not start"),
          Event.Kind.STOPPED, List.of("had not stopped", "did not stop"),
          Event.Kind.FAULT, List.of("had had no fault", "had no fault"));

  /** The body's value at a match that decides the whole: true for some, false for each. */
  private final Boolean deciding;

  private final long keepUs;

  /** Set where all that is asked is whether one clause has a match. */
  private final @Nullable EventStep plain;

  Quantification(
      Expr.Query query, Bindings bindings, Clauses clauses, Expression body, long keepUs) {
    super(query, bindings, clauses, body);
    deciding = query.quantifier() == Expr.Quantifier.SOME;
    this.keepUs = keepUs;
    EventStep only = clauses.only();
    plain =
        only != null
                && only.isPlain()
                && !clauses.first().hasCondition()
                && body.form.equals(new Expr.Literal(deciding))
            ? only
            : null;
  }

  @Override
  Object evaluate(Scope scope) {
    if (plain != null) {
      return deciding ? plain.exists(scope) : Values.not(plain.exists(scope));
    }
    Decision decision = new Decision(scope);
    Unknown hidden = search(scope, decision);
    return hidden != null && decision.result.equals(!deciding) ? hidden : decision.result;
  }

  @Override
  boolean hasFixedKeys() {
    return plain != null;
  }

  @Override
  void pursue(boolean wanted, Scope scope, Outcomes outcomes) {
    if (wanted != deciding) {
      requireOfAll(wanted, scope, outcomes);
    } else if (waits) {
      requireOfOne(wanted, scope, outcomes);
    } else {
      outcomes.failed(finding(scope, this::absence));
    }
  }

  private void requireOfAll(boolean wanted, Scope scope, Outcomes outcomes) {
    Unknown hidden =
        search(
            scope,
            doubt -> {
              if (body.form.equals(new Expr.Literal(deciding))) {
                outcomes.doubted(doubt).failed(body.finding(scope, this::presence));
              } else {
                body.require(wanted, scope, outcomes.doubted(doubt));
              }
              return true;
            });
    if (hidden != null) {
      outcomes.unknown(hidden);
    }
  }

  private void requireOfOne(boolean wanted, Scope scope, Outcomes outcomes) {
    Finding none = finding(scope, this::absence);
    Alternatives any =
        new Alternatives(
            outcomes, findings -> findings.isEmpty() ? none : none.forExample(findings.get(0)));
    Consumer<Outcomes> requirement = branch -> body.require(wanted, scope, branch);
    any.complete(
        search(
            scope,
            doubt ->
                any.add(
                    doubt == null
                        ? requirement
                        : requirement.andThen(branch -> branch.unknown(doubt)))));
  }

  /** Tells of a match that should not be there. */
  private Finding.Account presence(Scope scope) {
    List<Occurrence> events = clauses.inner().events(scope);
    List<Occurrence> own = events.subList(bindings.events(scope).size(), events.size());
    String text =
        own.isEmpty()
            ? "there is " + clauses.inner().printer(scope).clauses(query)
            : own.stream().map(Occurrence::toString).collect(Collectors.joining(" and "));
    return new Finding.Account(text, own);
  }

  /** Tells of a match that is missing. */
  private Finding.Account absence(Scope scope) {
    Printer printer = bindings.printer(scope);
    String window = keepUs == View.OPEN ? "" : " (looking back " + Durations.format(keepUs) + ")";
    EventStep only = clauses.only();
    if (only == null
        || !deciding
        || !query.body().equals(Expr.TRUE)
        || only.pattern.fixed(Source.Place.NODE, scope) == null) {
      String claim =
          query.body().equals(Expr.TRUE)
              ? ""
              : (deciding ? " has " : " fails ") + printer.print(query.body());
      return new Finding.Account("no " + printer.clauses(query) + claim + window, List.of());
    }
    Source.Events clause = only.pattern.clause;
    String verb = requireNonNull(VERBS.get(clause.kind())).get(scope.when.isEmpty() ? 0 : 1);
    // Where there is no such event at all, how it should have been ordered is beside the point.
    boolean ordered = only.bindLatest(scope);
    Expr where =
        Forms.allOf(
            Forms.conjuncts(query.where()).stream()
                .filter(condition -> ordered || !Forms.usesCausality(condition))
                .toList());
    String text =
        where.equals(Expr.TRUE)
            ? printer.clause(clause, verb, false)
            : printer.clause(clause, verb, true) + " where " + printer.print(where);
    return new Finding.Account(
        text + window,
        ordered ? List.of(only.matched(scope)) : only.nearMiss(scope).stream().toList(),
        List.of(only.pattern.missing(scope)));
  }

  private final class Decision implements Search.Visitor {
    private final Scope scope;
    private Object result = !deciding;

    Decision(Scope scope) {
      this.scope = scope;
    }

    @Override
    public boolean visit(@Nullable Unknown doubt) {
      Object truth = body.test(scope);
      if (!truth.equals(!deciding)) {
        result = doubt != null ? doubt : truth;
      }
      return !result.equals(deciding);
    }
  }
}
