package dev.overhear.property;

import dev.overhear.property.internal.Expr;

/** The formula that some clauses have a match. */
public final class Some extends Formula {
  private final Expr.Query query;

  Some(Expr.Query query) {
    super(query);
    this.query = query;
  }

  /** Leaves out the matches for which the condition is false. */
  public Some where(Formula condition) {
    return new Some(query.filtered(condition.expr));
  }

  /** Asks for a match of which the body is true. */
  public Formula has(Formula body) {
    return new Formula(query.withBody(body.expr));
  }
}
