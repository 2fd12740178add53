package dev.overhear.internal.checker.engine.form;

import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A formula, split at its trigger.
 *
 * @param guard what an event that matches must also pass to count as a check
 * @param nodeGuard the part of the guard that depends on the event's node alone
 * @param rest what is then required
 */
public record Triggered(Source.Events trigger, Expr guard, Expr nodeGuard, Expr rest) {
  /** Splits at the first event clause in the leading chain of {@code each}, if there is one. */
  public static Optional<Triggered> of(Expr formula) {
    List<Source> sources = new ArrayList<>();
    List<Expr> conditions = new ArrayList<>();
    for (Expr next = formula;
        next instanceof Expr.Query each && each.quantifier() == Expr.Quantifier.EACH;
        next = each.body()) {
      sources.addAll(each.sources());
      conditions.addAll(Forms.conjuncts(each.where()));
      for (int i = 0; i < sources.size(); i++) {
        if (sources.get(i) instanceof Source.Events) {
          return Optional.of(split(sources, i, conditions, each.body()));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * A {@code some} over events can only turn true at an event that it matches. So it need not be
   * searched whole after every event: each clause in turn is a trigger, after which the others must
   * have no match. Returns nothing for a formula that can turn true in other ways.
   */
  public static List<Triggered> refuting(Expr formula) {
    if (!(formula instanceof Expr.Query some)
        || some.quantifier() != Expr.Quantifier.SOME
        || !Forms.hasTimelessConditions(some)
        || !Forms.isTimeless(some.body())) {
      return List.of();
    }
    List<Expr> conditions = Forms.conjuncts(Forms.allOf(List.of(some.where(), some.body())));
    Set<Expr> nodes = new HashSet<>();
    List<Triggered> splits = new ArrayList<>();
    for (int i = 0; i < some.sources().size(); i++) {
      if (some.sources().get(i) instanceof Source.Events events) {
        nodes.add(nodeOf(events));
        splits.add(split(some.sources(), i, conditions, new Expr.Literal(false)));
      }
    }
    boolean membersAreKnown =
        some.sources().stream()
            .allMatch(
                source ->
                    !(source instanceof Source.Role role)
                        || nodes.contains(new Expr.Variable(role.variable())));
    return membersAreKnown ? splits : List.of();
  }

  public static Expr nodeOf(Source.Events events) {
    return events.parts().get(0).pattern();
  }

  /** What a query asks of a clause's node that the node and the bound variables alone decide. */
  public static Expr nodeGuard(Expr.Query query, Source.Events clause, Set<String> bound) {
    Set<String> known = new HashSet<>(bound);
    known.addAll(Forms.variables(nodeOf(clause)));
    Expr.Query settled = settledBy(known, query);
    List<Source> roles = settled.sources().stream().filter(Source.Role.class::isInstance).toList();
    Expr timeless =
        Forms.allOf(Forms.conjuncts(settled.where()).stream().filter(Forms::isTimeless).toList());
    return new Expr.Query(Expr.Quantifier.SOME, roles, timeless, Expr.TRUE);
  }

  private static Triggered split(List<Source> all, int index, List<Expr> conditions, Expr body) {
    Source.Events trigger = (Source.Events) all.get(index);
    Expr.Query whole = new Expr.Query(Expr.Quantifier.EACH, all, Forms.allOf(conditions), body);
    Expr.Query guard = settledBy(Forms.variables(trigger), whole);
    List<Source> others = new ArrayList<>(all);
    others.remove(index);
    others.removeAll(guard.sources());
    List<Expr> undecided = new ArrayList<>(conditions);
    undecided.removeAll(Forms.conjuncts(guard.where()));
    Expr rest =
        others.isEmpty()
            ? body
            : new Expr.Query(Expr.Quantifier.EACH, others, Forms.allOf(undecided), body);
    return new Triggered(trigger, guard, nodeGuard(whole, trigger, Set.of()), rest);
  }

  /** The clauses and conditions of a query that the given variables decide, as a formula. */
  private static Expr.Query settledBy(Set<String> known, Expr.Query whole) {
    Set<String> own =
        whole.sources().stream()
            .flatMap(source -> Forms.variables(source).stream())
            .collect(Collectors.toSet());
    Predicate<Expr> settled =
        expr -> Forms.variables(expr).stream().filter(own::contains).allMatch(known::contains);
    List<Source> filters =
        whole.sources().stream()
            .filter(
                source ->
                    !(source instanceof Source.Events) && known.contains(Forms.variableOf(source)))
            .filter(source -> !(source instanceof Source.Items items) || settled.test(items.list()))
            .toList();
    List<Expr> conditions = Forms.conjuncts(whole.where()).stream().filter(settled).toList();
    return new Expr.Query(Expr.Quantifier.SOME, filters, Forms.allOf(conditions), Expr.TRUE);
  }
}
