package dev.overhear.internal.checker.engine.form;

import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Checks a formula, and gives each binding a name of its own, so that clauses can be reordered. It
 * leaves only variables and literals in patterns: other expressions become conditions.
 */
public final class Resolver {
  public static final int MAX_DEPTH = 200;
  public static final int MAX_SIZE = 10_000;
  public static final String TOO_DEEP =
      "this formula is nested deeper than the limit of "
          + MAX_DEPTH
          + " operators; split it, or use 'in [..]' for a long 'or'";
  public static final String TOO_LARGE =
      "this formula expands to more than the limit of "
          + Words.count(MAX_SIZE, "part")
          + "; split it";

  private static final int MAX_CLAUSES = 32;
  private static final List<String> EVENT_ATTRIBUTES =
      List.of("clock", "time", "node", "peer", "channel", "type", "message");

  private final Set<String> eventVariables = new HashSet<>();
  private int lastSuffix;
  private int depth;
  private int size;

  private Resolver() {}

  /** Throws {@link FormException} where the formula has no meaning. */
  public static Expr resolve(Definition.OfFormula definition) {
    if (definition.kind() == Definition.Kind.REACHABLE) {
      refuseTemporal(definition.formula(), "in 'reachable', which is judged after every event");
    }
    return new Resolver().formula(definition.formula(), Map.of());
  }

  /** The name as the user wrote it. */
  public static String displayName(String name) {
    int suffix = name.indexOf(Expr.UNIQUE_SUFFIX);
    return suffix < 0 ? name : name.substring(0, suffix);
  }

  private Expr formula(Expr expr, Map<String, String> scope) {
    String value = null;
    if (expr instanceof Expr.Literal literal && !(literal.value() instanceof Boolean)) {
      value = Words.value(literal.value());
    } else if ((expr instanceof Expr.Query query && query.quantifier().isAggregate())
        || (expr instanceof Expr.Apply apply && apply.operator().isArithmetic())) {
      value = "a number";
    }
    if (value != null) {
      throw new FormException(
          expr, value + " is neither true nor false; compare it with something");
    }
    return resolve(expr, scope);
  }

  private Expr resolve(Expr expr, Map<String, String> scope) {
    if (++depth > MAX_DEPTH || ++size > MAX_SIZE) {
      throw new FormException(expr, depth > MAX_DEPTH ? TOO_DEEP : TOO_LARGE);
    }
    Expr resolved = resolveParts(expr, scope);
    depth--;
    return resolved;
  }

  private Expr resolveParts(Expr expr, Map<String, String> scope) {
    if (expr instanceof Expr.Variable variable) {
      return variable(variable, scope);
    } else if (expr instanceof Expr.Apply apply) {
      return apply(apply, scope);
    } else if (expr instanceof Expr.Custom custom) {
      return new Expr.Custom(custom.name(), custom.test(), resolveAll(custom.operands(), scope));
    } else if (expr instanceof Expr.Query query) {
      return query(query, new HashMap<>(scope));
    } else if (expr instanceof Expr.Within within) {
      refuseTemporal(within.body(), "inside 'within'; state the two as separate properties");
      return new Expr.Within(within.boundUs(), formula(within.body(), scope));
    } else if (expr instanceof Expr.Finally atEnd) {
      refuseTemporal(atEnd.body(), "inside 'finally'; state the two as separate properties");
      return new Expr.Finally(formula(atEnd.body(), scope));
    }
    return expr;
  }

  private List<Expr> resolveAll(List<Expr> exprs, Map<String, String> scope) {
    return exprs.stream().map(expr -> resolve(expr, scope)).toList();
  }

  private static Expr variable(Expr.Variable variable, Map<String, String> scope) {
    String unique = scope.get(variable.name());
    if (unique != null) {
      return new Expr.Variable(unique);
    }
    String name = displayName(variable.name());
    if (name.equals(Expr.WILDCARD)) {
      throw new FormException(
          variable, "'_' matches anything, so it has no value; give the variable a name");
    }
    List<String> bound = scope.keySet().stream().map(Resolver::displayName).toList();
    String fix =
        Spelling.nearest(name, bound)
            .filter(other -> name.length() > 1)
            .map(other -> "did you mean '" + other + "'?")
            .orElse(
                "bind it in a clause of an enclosing quantifier, as in 'each p sent vote("
                    + name
                    + ")'");
    throw new FormException(variable, "the variable '" + name + "' is not bound here; " + fix);
  }

  private Expr apply(Expr.Apply apply, Map<String, String> scope) {
    Operator operator = apply.operator();
    List<Expr> operands = new ArrayList<>();
    for (Expr operand : apply.operands()) {
      operands.add(operator.isLogical() ? formula(operand, scope) : resolve(operand, scope));
    }
    if (!operator.isLogical()) {
      apply.operands().forEach(operand -> refuseTemporal(operand, "as a value"));
    }
    for (int i = 0; i < operands.size(); i++) {
      if ((operator == Operator.BEFORE || operator == Operator.CONCURRENT)
          && !isEvent(operands.get(i))) {
        throw new FormException(
            apply.operands().get(i),
            "'"
                + operator.symbol()
                + "' compares events; name them with 'as', as in 'p sent ping() as e'");
      }
    }
    if (operator == Operator.GET
        && isEvent(operands.get(0))
        && operands.get(1) instanceof Expr.Literal literal) {
      String attribute = String.valueOf(literal.value());
      if (!EVENT_ATTRIBUTES.contains(attribute)) {
        throw new FormException(
            literal,
            "an event has no '"
                + attribute
                + "' (fields are bound in its pattern); "
                + Spelling.hint(attribute, EVENT_ATTRIBUTES));
      }
    }
    return new Expr.Apply(operator, operands);
  }

  private boolean isEvent(Expr resolved) {
    return resolved instanceof Expr.Variable variable && eventVariables.contains(variable.name());
  }

  private Expr query(Expr.Query query, Map<String, String> scope) {
    if (query.sources().size() > MAX_CLAUSES) {
      throw new FormException(
          query,
          "this quantifier has more than the limit of " + MAX_CLAUSES + " clauses; split it");
    }
    List<Source> sources = new ArrayList<>();
    List<Expr> conditions = new ArrayList<>();
    for (Source source : query.sources()) {
      if (source instanceof Source.Events events) {
        sources.add(events(events, scope, conditions));
      } else if (source instanceof Source.Items items) {
        Expr list = resolve(items.list(), scope);
        sources.add(new Source.Items(bind(items.variable(), scope), list));
      } else if (source instanceof Source.Role role) {
        sources.add(new Source.Role(bind(role.variable(), scope), role.role()));
      }
    }
    refuseTemporal(query.where(), "in 'where'; put it after 'has'");
    conditions.addAll(Forms.conjuncts(formula(query.where(), scope)));
    Expr.Quantifier quantifier = query.quantifier();
    if (quantifier.isAggregate()) {
      refuseTemporal(query.body(), "as a value");
    }
    return new Expr.Query(
        quantifier,
        sources,
        Forms.allOf(conditions),
        quantifier.isAggregate() ? resolve(query.body(), scope) : formula(query.body(), scope));
  }

  private Source events(Source.Events events, Map<String, String> scope, List<Expr> conditions) {
    for (Source.Part part : events.parts()) {
      if (part.pattern() instanceof Expr.Variable variable) {
        boolean fresh = !scope.containsKey(variable.name());
        String unique = bind(variable.name(), scope);
        if (fresh && part.place() == Source.Place.EVENT) {
          eventVariables.add(unique);
        }
      }
    }
    List<Source.Part> parts = new ArrayList<>();
    for (Source.Part part : events.parts()) {
      Expr pattern = part.pattern();
      if (!pattern.equals(new Expr.Variable(Expr.WILDCARD))) {
        refuseTemporal(pattern, "as a value");
        pattern = resolve(pattern, scope);
      }
      if (!(pattern instanceof Expr.Variable || pattern instanceof Expr.Literal)) {
        String name =
            part.field().isEmpty() ? part.place().name().toLowerCase(Locale.ROOT) : part.field();
        Expr standIn = new Expr.Variable(unique(name + "'"));
        conditions.add(Expr.apply(Operator.EQUAL, standIn, pattern));
        pattern = standIn;
      }
      parts.add(new Source.Part(part.place(), part.field(), pattern));
    }
    return new Source.Events(events.kind(), events.type(), parts);
  }

  private String bind(String name, Map<String, String> scope) {
    return name.equals(Expr.WILDCARD) ? name : scope.computeIfAbsent(name, this::unique);
  }

  private String unique(String name) {
    return displayName(name) + Expr.UNIQUE_SUFFIX + ++lastSuffix;
  }

  private static void refuseTemporal(Expr expr, String where) {
    Optional<Expr> temporal =
        Forms.walk(expr)
            .filter(part -> part instanceof Expr.Within || part instanceof Expr.Finally)
            .findFirst();
    if (temporal.isPresent()) {
      String word = temporal.get() instanceof Expr.Within ? "within" : "finally";
      throw new FormException(temporal.get(), "'" + word + "' cannot stand " + where);
    }
  }
}
