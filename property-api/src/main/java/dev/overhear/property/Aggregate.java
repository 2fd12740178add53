package dev.overhear.property;

import dev.overhear.property.internal.Expr;

/** A count, sum, minimum or maximum over the matches of some clauses. */
public final class Aggregate extends Term {
  private final Expr.Query query;

  Aggregate(Expr.Query query) {
    super(query);
    this.query = query;
  }

  /** Leaves out the matches for which the condition is false. */
  public Aggregate where(Formula condition) {
    return new Aggregate(query.filtered(condition.expr));
  }
}
