package dev.overhear.internal.checker.engine.form;

import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Questions about the shape of a formula. */
public final class Forms {
  private static final Map<Operator, Operator> OPPOSITES =
      Map.of(
          Operator.LESS, Operator.AT_LEAST,
          Operator.AT_LEAST, Operator.LESS,
          Operator.GREATER, Operator.AT_MOST,
          Operator.AT_MOST, Operator.GREATER,
          Operator.EQUAL, Operator.NOT_EQUAL,
          Operator.NOT_EQUAL, Operator.EQUAL);

  private Forms() {}

  /** The expression and everything in it. */
  public static Stream<Expr> walk(Expr expr) {
    List<Expr> all = new ArrayList<>(List.of(expr));
    for (int i = 0; i < all.size(); i++) {
      children(all.get(i)).forEach(all::add);
    }
    return all.stream();
  }

  /** The variables that occur in an expression, bound in it or not. */
  public static Set<String> variables(Expr expr) {
    return walk(expr)
        .flatMap(
            part ->
                part instanceof Expr.Variable variable
                    ? Stream.of(variable.name())
                    : Stream.empty())
        .filter(name -> !name.equals(Expr.WILDCARD))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The variables that a clause binds, where they are not bound already. */
  public static Set<String> variables(Source source) {
    if (source instanceof Source.Events events) {
      return variables(
          new Expr.Apply(
              Operator.LIST, events.parts().stream().map(Source.Part::pattern).toList()));
    }
    return variables(new Expr.Variable(variableOf(source)));
  }

  /** The variable of a role or list clause. */
  public static String variableOf(Source source) {
    return source instanceof Source.Role role
        ? role.variable()
        : ((Source.Items) source).variable();
  }

  public static Stream<Source> sources(Expr expr) {
    return walk(expr)
        .flatMap(
            part -> part instanceof Expr.Query query ? query.sources().stream() : Stream.empty());
  }

  public static Stream<String> roles(Expr expr) {
    return sources(expr)
        .flatMap(
            source -> source instanceof Source.Role role ? Stream.of(role.role()) : Stream.empty())
        .distinct();
  }

  public static boolean is(Expr expr, Operator operator) {
    return expr instanceof Expr.Apply apply && apply.operator() == operator;
  }

  public static Expr operand(Expr apply, int index) {
    return ((Expr.Apply) apply).operands().get(index);
  }

  public static boolean uses(Expr expr, Operator operator) {
    return walk(expr).anyMatch(part -> is(part, operator));
  }

  public static boolean usesCausality(Expr expr) {
    return uses(expr, Operator.BEFORE) || uses(expr, Operator.CONCURRENT);
  }

  public static boolean isTemporal(Expr expr) {
    return walk(expr).anyMatch(part -> part instanceof Expr.Within || part instanceof Expr.Finally);
  }

  public static boolean hasFinally(Expr expr) {
    return walk(expr).anyMatch(Expr.Finally.class::isInstance);
  }

  /** The longest {@code within}, or 0. */
  public static long longestBoundUs(Expr expr) {
    return walk(expr)
        .mapToLong(part -> part instanceof Expr.Within within ? within.boundUs() : 0)
        .max()
        .orElse(0);
  }

  /** Whether its value follows from its variables alone, whenever it is evaluated. */
  public static boolean isTimeless(Expr expr) {
    return !isTemporal(expr)
        && !uses(expr, Operator.RUNNING)
        && sources(expr).allMatch(Source.Items.class::isInstance);
  }

  /** Whether it stays true once it is, as long as the roles keep their members. */
  public static boolean staysTrue(Expr expr) {
    if (isTimeless(expr)) {
      return true;
    }
    if (expr instanceof Expr.Query query) {
      boolean grows =
          query.quantifier() == Expr.Quantifier.SOME
              || (query.quantifier() == Expr.Quantifier.EACH
                  && query.sources().stream().noneMatch(Source.Events.class::isInstance));
      return grows && hasTimelessConditions(query) && staysTrue(query.body());
    }
    if (is(expr, Operator.GREATER) || is(expr, Operator.AT_LEAST)) {
      return operand(expr, 0) instanceof Expr.Query count
          && count.quantifier() == Expr.Quantifier.COUNT
          && hasTimelessConditions(count)
          && Stream.of(count.body(), operand(expr, 1)).allMatch(Forms::isTimeless);
    }
    return (is(expr, Operator.AND) || is(expr, Operator.OR))
        && children(expr).allMatch(Forms::staysTrue);
  }

  /** The formulas that are all true exactly when this one is. */
  public static List<Expr> conjuncts(Expr expr) {
    if (is(expr, Operator.AND)) {
      return children(expr).flatMap(child -> conjuncts(child).stream()).toList();
    }
    return expr.equals(Expr.TRUE) ? List.of() : List.of(expr);
  }

  public static Expr allOf(List<Expr> conjuncts) {
    if (conjuncts.size() <= 1) {
      return conjuncts.isEmpty() ? Expr.TRUE : conjuncts.get(0);
    }
    int half = conjuncts.size() / 2;
    return Expr.apply(
        Operator.AND,
        allOf(conjuncts.subList(0, half)),
        allOf(conjuncts.subList(half, conjuncts.size())));
  }

  /** The opposite formula, with the negation pushed inward where that is simple. */
  public static Expr negate(Expr expr) {
    if (expr instanceof Expr.Apply apply) {
      Operator opposite = OPPOSITES.get(apply.operator());
      if (opposite != null) {
        return new Expr.Apply(opposite, apply.operands());
      } else if (apply.operator() == Operator.NOT) {
        return operand(expr, 0);
      } else if (apply.operator() == Operator.OR) {
        return allOf(apply.operands().stream().map(Forms::negate).toList());
      }
    }
    return Expr.apply(Operator.NOT, expr);
  }

  /**
   * Whether its {@code where} and its lists are, so that only events and roles can change what it
   * matches.
   */
  static boolean hasTimelessConditions(Expr.Query query) {
    return isTimeless(query.where())
        && query.sources().stream()
            .allMatch(
                source -> !(source instanceof Source.Items items) || isTimeless(items.list()));
  }

  private static Stream<Expr> children(Expr expr) {
    if (expr instanceof Expr.Apply apply) {
      return apply.operands().stream();
    } else if (expr instanceof Expr.Custom custom) {
      return custom.operands().stream();
    } else if (expr instanceof Expr.Query query) {
      return Stream.concat(
          query.sources().stream().flatMap(Forms::children),
          Stream.of(query.where(), query.body()));
    } else if (expr instanceof Expr.Within within) {
      return Stream.of(within.body());
    }
    return expr instanceof Expr.Finally atEnd ? Stream.of(atEnd.body()) : Stream.empty();
  }

  private static Stream<Expr> children(Source source) {
    if (source instanceof Source.Events events) {
      return events.parts().stream().map(Source.Part::pattern);
    }
    Stream<Expr> variable = Stream.of(new Expr.Variable(variableOf(source)));
    return source instanceof Source.Items items
        ? Stream.concat(variable, Stream.of(items.list()))
        : variable;
  }
}
