package dev.overhear.internal.checker.engine.form;

import static java.util.Objects.requireNonNull;

import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to find the matches of one event clause without going through all that it remembers.
 *
 * @param filter conditions on the clause's own variables, checked once, as an event arrives
 * @param range a comparison that a sorted index answers, with the clause's side on the left
 * @param after an earlier event that every wanted match comes after
 * @param before an event that every wanted match comes before
 * @param unindexed the conditions that decide whether a match matters, and that no index answers
 */
public record Access(
    Expr filter,
    Expr.@Nullable Apply range,
    @Nullable String after,
    @Nullable String before,
    List<Expr> unindexed) {
  private static final Map<Operator, Operator> MIRRORS =
      Map.of(
          Operator.EQUAL, Operator.EQUAL,
          Operator.LESS, Operator.GREATER,
          Operator.GREATER, Operator.LESS,
          Operator.AT_MOST, Operator.AT_LEAST,
          Operator.AT_LEAST, Operator.AT_MOST);

  /**
   * Plans one clause of a query.
   *
   * @param own the variables that the clause binds
   * @param bound the variables that are bound before it
   */
  public static Access plan(Expr.Query query, Set<String> own, Set<String> bound) {
    List<Expr> conditions = Forms.conjuncts(query.where());
    List<Expr> filters = conditions.stream().filter(condition -> isOwn(condition, own)).toList();
    List<Expr> hints = new ArrayList<>(conditions);
    hints.removeAll(filters);
    hints.addAll(bodyHints(query));

    Expr.Apply range = null;
    Expr indexed = null;
    // The latest match is found by order, which a sorted index does not keep.
    for (Expr hint : query.quantifier() == Expr.Quantifier.LAST ? List.<Expr>of() : hints) {
      Expr.Apply comparison = asRange(hint, own, bound);
      if (comparison != null && (range == null || isBetter(comparison, range))) {
        range = comparison;
        indexed = hint;
      }
    }
    String after = orderedAgainst(hints, 0, own, bound);
    String before = orderedAgainst(hints, 1, own, bound);
    hints.remove(indexed);
    return new Access(Forms.allOf(filters), range, after, before, hints);
  }

  /** Whether the range compares the time of the clause's event. */
  public boolean rangesOverTime(Source.Events clause) {
    return range != null
        && clause.parts().stream()
            .filter(part -> part.place() == Source.Place.EVENT)
            .anyMatch(
                part ->
                    Forms.operand(range, 0)
                        .equals(
                            Expr.apply(Operator.GET, part.pattern(), new Expr.Literal("time"))));
  }

  /** The bound event on one side of a {@code before} whose other side is the clause's own. */
  private static @Nullable String orderedAgainst(
      List<Expr> hints, int side, Set<String> own, Set<String> bound) {
    for (Expr hint : hints) {
      if (Forms.is(hint, Operator.BEFORE)
          && Forms.operand(hint, side) instanceof Expr.Variable other
          && bound.contains(other.name())
          && isOwn(Forms.operand(hint, 1 - side), own)) {
        return other.name();
      }
    }
    return null;
  }

  /** Whether the clause's variables alone give an expression its value. */
  public static boolean isOwn(Expr expr, Set<String> own) {
    return Forms.isTimeless(expr)
        && !Forms.usesCausality(expr)
        && own.containsAll(Forms.variables(expr));
  }

  /**
   * Only a match that makes the body true matters to a some, and one that makes it false to an
   * each.
   */
  private static List<Expr> bodyHints(Expr.Query query) {
    if (Forms.isTemporal(query.body()) && query.quantifier() != Expr.Quantifier.LAST) {
      return List.of(query.body());
    }
    return switch (query.quantifier()) {
      case SOME -> Forms.conjuncts(query.body());
      case EACH ->
          query.body().equals(new Expr.Literal(false))
              ? List.of()
              : Forms.conjuncts(Forms.negate(query.body()));
      default -> List.of();
    };
  }

  private static boolean isBetter(Expr.Apply candidate, Expr.Apply chosen) {
    return candidate.operator() == Operator.EQUAL && chosen.operator() != Operator.EQUAL;
  }

  private static Expr.@Nullable Apply asRange(Expr hint, Set<String> own, Set<String> bound) {
    if (!(hint instanceof Expr.Apply apply) || !MIRRORS.containsKey(apply.operator())) {
      return null;
    }
    Expr left = apply.operands().get(0);
    Expr right = apply.operands().get(1);
    if (isOwn(left, own) && isProbe(right, bound)) {
      return apply;
    }
    return isOwn(right, own) && isProbe(left, bound)
        ? new Expr.Apply(requireNonNull(MIRRORS.get(apply.operator())), List.of(right, left))
        : null;
  }

  private static boolean isProbe(Expr expr, Set<String> bound) {
    return Forms.isTimeless(expr) && bound.containsAll(Forms.variables(expr));
  }
}
