package dev.overhear.property;

import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;

/** The formula that some clauses have no match. */
public final class No extends Formula {
  private final Expr.Query query;

  No(Expr.Query query) {
    super(Expr.apply(Operator.NOT, query));
    this.query = query;
  }

  /** Leaves out the matches for which the condition is false. */
  public No where(Formula condition) {
    return new No(query.filtered(condition.expr));
  }
}
