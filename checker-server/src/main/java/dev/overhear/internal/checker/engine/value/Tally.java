package dev.overhear.internal.checker.engine.value;

import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A count, sum, minimum or maximum, built up one match at a time. */
public final class Tally {
  private final Expr.Quantifier kind;
  private final Set<Object> distinct = new HashSet<>();
  private long count;
  private @Nullable Object total;
  private @Nullable Unknown doubt;

  public Tally(Expr.Quantifier kind) {
    this.kind = kind;
  }

  /**
   * Adds a match, and returns whether that took more memory.
   *
   * @param unique whether the value is known to differ from all earlier ones
   * @param unsure why it may not be a match after all, or null
   */
  public boolean add(Object value, boolean unique, @Nullable Unknown unsure) {
    Unknown unknown = unsure != null ? unsure : Values.unknownIn(value);
    if (unknown != null) {
      doubt = unknown;
    } else if (kind == Expr.Quantifier.COUNT) {
      boolean remembered = !unique && distinct.add(Values.key(value));
      count += unique || remembered ? 1 : 0;
      return remembered;
    } else if (kind == Expr.Quantifier.SUM) {
      total = Operations.apply(Operator.PLUS, total == null ? 0L : total, value);
    } else {
      Object best = total == null ? value : total;
      Object better =
          Operations.apply(
              kind == Expr.Quantifier.MIN ? Operator.LESS : Operator.GREATER, value, best);
      total = better instanceof Boolean replaces ? (replaces ? value : best) : better;
    }
    return false;
  }

  /** The result, given why matches may be missing, or null if none is. */
  public Object result(@Nullable Unknown hidden) {
    Unknown why = doubt != null ? doubt : hidden;
    if (kind == Expr.Quantifier.COUNT) {
      return why == null ? (Object) count : new Estimate(count, Long.MAX_VALUE, why);
    }
    if (why == null) {
      Object empty =
          kind == Expr.Quantifier.SUM
              ? 0L
              : new Unknown(
                  "there is no " + kind.name().toLowerCase(Locale.ROOT) + " of no values");
      return total == null ? empty : total;
    }
    if (kind != Expr.Quantifier.SUM && total instanceof Long bound) {
      return kind == Expr.Quantifier.MIN
          ? new Estimate(Long.MIN_VALUE, bound, why)
          : new Estimate(bound, Long.MAX_VALUE, why);
    }
    return why;
  }
}
