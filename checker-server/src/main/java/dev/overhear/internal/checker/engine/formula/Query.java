package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.property.internal.Expr;
import org.jspecify.annotations.Nullable;

/** A quantifier or an aggregate: clauses to search, and a body to evaluate at each match. */
abstract class Query extends Expression {
  /**
   * The compiled clauses.
   *
   * @param only the step, where the query has just one clause and it is over events
   * @param inner the bindings at a match
   */
  record Clauses(Step first, @Nullable EventStep only, Bindings inner) {}

  final Expr.Query query;
  final Clauses clauses;
  final Expression body;

  Query(Expr.Query query, Bindings bindings, Clauses clauses, Expression body) {
    super(query, bindings, body.waits);
    this.query = query;
    this.clauses = clauses;
    this.body = body;
  }

  /** Visits the matches, and returns why there may be more, or null. */
  final @Nullable Unknown search(Scope scope, Search.Visitor visitor) {
    return Search.run(clauses.first(), scope, visitor);
  }
}
