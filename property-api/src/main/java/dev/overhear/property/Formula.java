package dev.overhear.property;

import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;

/** Something that is true or false of a run. Formulas are immutable. */
public sealed class Formula permits Some, No {
  final Expr expr;

  Formula(Expr expr) {
    this.expr = expr;
  }

  public final Formula and(Formula other) {
    return new Formula(Expr.apply(Operator.AND, expr, other.expr));
  }

  public final Formula or(Formula other) {
    return new Formula(Expr.apply(Operator.OR, expr, other.expr));
  }

  public final Formula implies(Formula other) {
    return Formulas.not(this).or(other);
  }
}
