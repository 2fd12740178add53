package dev.overhear.property.internal;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A formula or a value. A formula is an expression whose value is a boolean. */
public sealed interface Expr {
  Expr TRUE = new Literal(true);

  /** As a variable's name or an event's type, matches anything. */
  String WILDCARD = "_";

  /** What follows this in a variable's name keeps it apart from others, and is never shown. */
  char UNIQUE_SUFFIX = '#';

  static Expr apply(Operator operator, Expr... operands) {
    return new Apply(operator, List.of(operands));
  }

  /** A Long, Double, String, Boolean or null. Durations are in microseconds. */
  record Literal(@Nullable Object value) implements Expr {}

  /** A variable, by name. */
  record Variable(String name) implements Expr {}

  /** An operator and its operands. */
  record Apply(Operator operator, List<Expr> operands) implements Expr {}

  /** A condition that a plugin wrote in Java. */
  record Custom(String name, Predicate<List<@Nullable Object>> test, List<Expr> operands)
      implements Expr {}

  /** What a query makes of its matches. {@code no} is the negation of {@code some}. */
  enum Quantifier {
    EACH,
    SOME,
    LAST,
    COUNT,
    SUM,
    MIN,
    MAX;

    public boolean isAggregate() {
      return this != EACH && this != SOME && this != LAST;
    }
  }

  /** A quantifier with the formula that it asks of matches, or an aggregate with its value. */
  record Query(Quantifier quantifier, List<Source> sources, Expr where, Expr body) implements Expr {
    public Query filtered(Expr condition) {
      return new Query(
          quantifier,
          sources,
          where.equals(TRUE) ? condition : apply(Operator.AND, where, condition),
          body);
    }

    public Query withBody(Expr newBody) {
      return new Query(quantifier, sources, where, newBody);
    }
  }

  /** The body is true at some moment up to a bound after the trigger. */
  record Within(long boundUs, Expr body) implements Expr {}

  /** The body is true at the end of the run. */
  record Finally(Expr body) implements Expr {}
}
