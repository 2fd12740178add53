package dev.overhear.property;

import dev.overhear.property.internal.Source;

/** What a quantifier ranges over: a role, a list, or events. {@link Var} makes clauses. */
public sealed class Clause permits EventClause {
  final Source source;

  Clause(Source source) {
    this.source = source;
  }
}
