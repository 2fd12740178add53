package dev.overhear.internal.checker.engine.value;

import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.text.Words;
import java.math.BigDecimal;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Equality and order. A value is a Long, Double, String, Boolean, List, Map, event, or {@link
 * #NULL}.
 */
public final class Values {
  /** Stands in for null, so that no value is null. */
  public static final Object NULL = Nothing.NULL;

  /** Numbers first, then strings, then all that has no order, as one. */
  public static final Comparator<Object> RANKING = Values::rank;

  private enum Nothing {
    NULL
  }

  /** The groups within which values can be ordered. */
  public enum Family {
    NUMBER,
    STRING,
    UNORDERED
  }

  private Values() {}

  public static Object of(@Nullable Object field) {
    return field == null ? NULL : field;
  }

  /** The value as plugins and reports get it. */
  public static @Nullable Object external(Object value) {
    if (value instanceof Occurrence occurrence) {
      return occurrence.event();
    }
    return value == NULL ? null : value;
  }

  /** A stand-in whose {@code equals} is the language's: 1 and 1.0 are one number. */
  public static Object key(Object value) {
    if (value instanceof Double decimal
        && decimal == Math.rint(decimal)
        && Math.abs(decimal) < 0x1p63) {
      return decimal.longValue();
    }
    return value;
  }

  public static boolean equal(Object first, Object second) {
    if (first instanceof Long a && second instanceof Long b) {
      return a.longValue() == b.longValue();
    }
    return first == second || key(first).equals(key(second));
  }

  /**
   * Equal values have equal ones. The two common kinds are told apart here, which spares a virtual
   * call.
   */
  public static int hash(Object value) {
    if (value instanceof Long whole) {
      return whole.hashCode();
    }
    return value instanceof String text ? text.hashCode() : key(value).hashCode();
  }

  /** Returns a Boolean or an {@link Unknown}. */
  public static Object truth(Object value) {
    if (value instanceof Boolean) {
      return value;
    }
    Unknown unknown = unknownIn(value);
    return unknown != null ? unknown : new Unknown(describe(value) + " is neither true nor false");
  }

  public static Object not(Object truth) {
    return truth instanceof Boolean known ? !known : truth;
  }

  /** Why a value is not known exactly, or null if it is. */
  public static @Nullable Unknown unknownIn(Object value) {
    if (value instanceof Estimate estimate) {
      return estimate.why();
    }
    return value instanceof Unknown unknown ? unknown : null;
  }

  public static Family familyOf(Object value) {
    if (value instanceof Number) {
      return Family.NUMBER;
    }
    return value instanceof String ? Family.STRING : Family.UNORDERED;
  }

  public static String describe(Object value) {
    if (value instanceof Estimate estimate) {
      return estimate.high() == Long.MAX_VALUE
          ? "at least " + estimate.low()
          : "at most " + estimate.high();
    }
    return value instanceof Occurrence ? "[" + value + "]" : Words.value(external(value));
  }

  private static int rank(Object first, Object second) {
    if (first instanceof Long a && second instanceof Long b) {
      return Long.compare(a, b);
    }
    if (first instanceof Number a && second instanceof Number b) {
      return exact(a).compareTo(exact(b));
    }
    if (first instanceof String a && second instanceof String b) {
      return a.compareTo(b);
    }
    return familyOf(first).compareTo(familyOf(second));
  }

  // A double cannot hold every long.
  private static BigDecimal exact(Number number) {
    return number instanceof Long whole
        ? BigDecimal.valueOf(whole)
        : new BigDecimal(number.doubleValue());
  }
}
