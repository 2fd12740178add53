package dev.overhear.property;

import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a formula. Where a method takes an {@code Object}, it takes a term or a constant, as
 * for {@link Formulas#value}.
 *
 * <p>Values of different types are unequal. Ordering them, overflow, and division by zero make the
 * check inconclusive.
 */
public sealed class Term permits Var, Aggregate {
  final Expr expr;

  Term(Expr expr) {
    this.expr = expr;
  }

  public final Formula eq(@Nullable Object other) {
    return new Formula(apply(Operator.EQUAL, other));
  }

  public final Formula ne(@Nullable Object other) {
    return new Formula(apply(Operator.NOT_EQUAL, other));
  }

  public final Formula lt(Object other) {
    return new Formula(apply(Operator.LESS, other));
  }

  public final Formula le(Object other) {
    return new Formula(apply(Operator.AT_MOST, other));
  }

  public final Formula gt(Object other) {
    return new Formula(apply(Operator.GREATER, other));
  }

  public final Formula ge(Object other) {
    return new Formula(apply(Operator.AT_LEAST, other));
  }

  /** This value is an item of a list. */
  public final Formula isIn(Object list) {
    return new Formula(apply(Operator.IN, list));
  }

  public final Term plus(Object other) {
    return new Term(apply(Operator.PLUS, other));
  }

  public final Term minus(Object other) {
    return new Term(apply(Operator.MINUS, other));
  }

  public final Term times(Object other) {
    return new Term(apply(Operator.TIMES, other));
  }

  /** The quotient, truncated if both are integers. */
  public final Term dividedBy(Object other) {
    return new Term(apply(Operator.DIVIDE, other));
  }

  public final Term remainder(Object other) {
    return new Term(apply(Operator.REMAINDER, other));
  }

  public final Term bitAnd(Object other) {
    return new Term(apply(Operator.BIT_AND, other));
  }

  public final Term bitOr(Object other) {
    return new Term(apply(Operator.BIT_OR, other));
  }

  public final Term bitXor(Object other) {
    return new Term(apply(Operator.BIT_XOR, other));
  }

  public final Term shiftLeft(Object bits) {
    return new Term(apply(Operator.SHIFT_LEFT, bits));
  }

  /** Java's {@code >>}, which keeps the sign. */
  public final Term shiftRight(Object bits) {
    return new Term(apply(Operator.SHIFT_RIGHT, bits));
  }

  /** The number of items in this list. */
  public final Term size() {
    return new Term(Expr.apply(Operator.SIZE, expr));
  }

  /**
   * A list's item by index, an object's field by name, or an event's {@code "clock"}, {@code
   * "time"}, {@code "node"}, {@code "peer"}, {@code "channel"}, {@code "type"} or {@code
   * "message"}.
   */
  public final Term get(Object key) {
    return new Term(apply(Operator.GET, key));
  }

  final Expr apply(Operator operator, @Nullable Object other) {
    return Expr.apply(operator, expr, exprOf(other));
  }

  static Expr exprOf(@Nullable Object value) {
    if (value instanceof Term term) {
      return term.expr;
    } else if (value instanceof List<?> items) {
      return new Expr.Apply(Operator.LIST, items.stream().map(Term::exprOf).toList());
    } else if (value instanceof Duration duration) {
      return new Expr.Literal(micros(duration));
    } else if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return new Expr.Literal(((Number) value).longValue());
    } else if (value == null
        || Stream.of(Long.class, Double.class, String.class, Boolean.class)
            .anyMatch(type -> type.isInstance(value))) {
      return new Expr.Literal(value);
    }
    throw new IllegalArgumentException(
        "a "
            + value.getClass().getName()
            + " is no value: use a term, long, double, string, boolean, duration or list");
  }

  static long micros(Duration duration) {
    if (duration.isNegative()) {
      throw new IllegalArgumentException("the duration " + duration + " is negative");
    }
    return TimeUnit.MICROSECONDS.convert(duration);
  }
}
