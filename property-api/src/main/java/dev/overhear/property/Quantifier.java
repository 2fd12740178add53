package dev.overhear.property;

import dev.overhear.property.internal.Expr;

/** An {@code each} or a {@code last} that still needs its body. */
public final class Quantifier {
  private final Expr.Query query;

  Quantifier(Expr.Query query) {
    this.query = query;
  }

  /** Leaves out the matches for which the condition is false. */
  public Quantifier where(Formula condition) {
    return new Quantifier(query.filtered(condition.expr));
  }

  public Formula has(Formula body) {
    return new Formula(query.withBody(body.expr));
  }
}
