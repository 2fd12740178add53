package dev.overhear.internal.checker.engine.value;

import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.internal.Operator;
import java.util.List;

/** The operators that need nothing but their operands. */
public final class Operations {
  private Operations() {}

  public static Object size(Object value) {
    if (value instanceof List<?> items) {
      return (long) items.size();
    }
    Unknown unknown = Values.unknownIn(value);
    return unknown != null
        ? unknown
        : new Unknown(Values.describe(value) + " is not a list, so it has no size");
  }

  public static Object apply(Operator operator, Object left, Object right) {
    Unknown unknown = Values.unknownIn(left);
    unknown = unknown != null ? unknown : Values.unknownIn(right);
    if (unknown != null) {
      return Estimate.apply(operator, left, right, unknown);
    }
    return switch (operator) {
      case EQUAL -> Values.equal(left, right);
      case NOT_EQUAL -> !Values.equal(left, right);
      case LESS, AT_MOST, GREATER, AT_LEAST -> compare(operator, left, right);
      case IN ->
          right instanceof List<?> items
              ? isAmong(left, items)
              : undefined(operator, left, right, "needs a list");
      case GET -> get(left, right);
      default -> arithmetic(operator, left, right);
    };
  }

  private static boolean isAmong(Object value, List<?> items) {
    for (Object item : items) {
      if (Values.equal(value, Values.of(item))) {
        return true;
      }
    }
    return false;
  }

  private static Object compare(Operator operator, Object left, Object right) {
    Values.Family family = Values.familyOf(left);
    if (family == Values.Family.UNORDERED || family != Values.familyOf(right)) {
      return undefined(
          operator, left, right, "orders values that are not two numbers or two strings");
    }
    int order = Values.RANKING.compare(left, right);
    return switch (operator) {
      case LESS -> order < 0;
      case AT_MOST -> order <= 0;
      case GREATER -> order > 0;
      default -> order >= 0;
    };
  }

  private static Object get(Object container, Object key) {
    Object value;
    if (container instanceof Occurrence occurrence) {
      TraceEvent event = occurrence.event();
      value =
          switch (key.toString()) {
            case "clock" -> event.clock();
            case "time" -> event.time();
            case "node" -> event.node();
            case "peer" -> event.peer();
            case "channel" -> event.channel();
            case "type" -> event.type();
            case "message" -> event.message();
            default -> FieldPath.ABSENT;
          };
    } else {
      value = FieldPath.step(container, key);
    }
    return value == FieldPath.ABSENT
        ? new Unknown(Values.describe(container) + " has no " + Values.describe(key))
        : Values.of(value);
  }

  private static Object arithmetic(Operator operator, Object left, Object right) {
    try {
      if (left instanceof Long a && right instanceof Long b) {
        return exact(operator, a, b);
      }
      if (left instanceof Number a && right instanceof Number b) {
        return decimal(operator, a.doubleValue(), b.doubleValue());
      }
      return undefined(operator, left, right, "needs two numbers");
    } catch (ArithmeticException e) {
      return undefined(operator, left, right, "overflows, or has no value");
    }
  }

  private static long exact(Operator operator, long a, long b) {
    return switch (operator) {
      case PLUS -> Math.addExact(a, b);
      case MINUS -> Math.subtractExact(a, b);
      case TIMES -> Math.multiplyExact(a, b);
      case DIVIDE -> b == -1 ? Math.negateExact(a) : a / b;
      case REMAINDER -> a % b;
      case BIT_AND -> a & b;
      case BIT_OR -> a | b;
      case BIT_XOR -> a ^ b;
      case SHIFT_LEFT -> shiftedLeft(a, bits(b));
      case SHIFT_RIGHT -> a >> bits(b);
      default -> throw new IllegalArgumentException(operator + " is not arithmetic");
    };
  }

  private static long shiftedLeft(long value, int bits) {
    if (value << bits >> bits != value) {
      throw new ArithmeticException();
    }
    return value << bits;
  }

  private static int bits(long count) {
    if (count < 0 || count >= Long.SIZE) {
      throw new ArithmeticException();
    }
    return (int) count;
  }

  private static double decimal(Operator operator, double a, double b) {
    double result =
        switch (operator) {
          case PLUS -> a + b;
          case MINUS -> a - b;
          case TIMES -> a * b;
          case DIVIDE -> a / b;
          case REMAINDER -> a % b;
          default -> Double.NaN;
        };
    if (!Double.isFinite(result)) {
      throw new ArithmeticException();
    }
    return result;
  }

  private static Unknown undefined(Operator operator, Object left, Object right, String why) {
    return new Unknown(
        Values.describe(left) + " " + operator.symbol() + " " + Values.describe(right) + " " + why);
  }
}
