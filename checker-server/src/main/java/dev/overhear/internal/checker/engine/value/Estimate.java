package dev.overhear.internal.checker.engine.value;

import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.property.internal.Operator;
import org.jspecify.annotations.Nullable;

/**
 * An integer of which only bounds are known, such as a count with events missing. That still
 * decides many comparisons. The ends of the long range stand for no bound.
 */
public record Estimate(long low, long high, Unknown why) {
  /** Applies an operator to two values of which at least one is an estimate. */
  static Object apply(Operator operator, Object left, Object right, Unknown why) {
    Estimate a = of(left, why);
    Estimate b = of(right, why);
    if (a == null || b == null) {
      return why;
    }
    return switch (operator) {
      case PLUS -> a.plus(b);
      case MINUS -> a.plus(new Estimate(negated(b.high), negated(b.low), why));
      case LESS -> a.isBelow(b);
      case GREATER -> b.isBelow(a);
      case AT_LEAST -> Values.not(a.isBelow(b));
      case AT_MOST -> Values.not(b.isBelow(a));
      case EQUAL -> a.high < b.low || b.high < a.low ? false : why;
      case NOT_EQUAL -> a.high < b.low || b.high < a.low ? true : why;
      default -> why;
    };
  }

  private static @Nullable Estimate of(Object value, Unknown why) {
    if (value instanceof Long exact) {
      return new Estimate(exact, exact, why);
    }
    return value instanceof Estimate estimate ? estimate : null;
  }

  private static long negated(long bound) {
    return bound == Long.MIN_VALUE || bound == Long.MAX_VALUE ? ~bound : -bound;
  }

  private Estimate plus(Estimate other) {
    return new Estimate(
        Math.min(low, other.low) == Long.MIN_VALUE ? Long.MIN_VALUE : View.plus(low, other.low),
        Math.max(high, other.high) == Long.MAX_VALUE ? Long.MAX_VALUE : View.plus(high, other.high),
        why);
  }

  private Object isBelow(Estimate other) {
    if (high < other.low) {
      return true;
    }
    return low >= other.high ? false : why;
  }
}
