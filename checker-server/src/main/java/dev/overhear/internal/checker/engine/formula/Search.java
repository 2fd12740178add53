package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.world.Unknown;
import org.jspecify.annotations.Nullable;

/** One pass over the matches of a query's clauses. */
final class Search {
  /** Takes a match, whose variables are in the scope. */
  interface Visitor {
    /** Returns whether to go on. The doubt says why it may not be a match after all. */
    boolean visit(@Nullable Unknown doubt);
  }

  final Visitor visitor;

  /** Why there may be more matches than were visited. */
  @Nullable Unknown hidden;

  private Search(Visitor visitor) {
    this.visitor = visitor;
  }

  /** Visits the matches, and returns why there may be more, or null. */
  static @Nullable Unknown run(Step first, Scope scope, Visitor visitor) {
    Search search = new Search(visitor);
    first.run(scope, search, null);
    return search.hidden;
  }

  void mayMiss(@Nullable Unknown why) {
    hidden = hidden != null ? hidden : why;
  }
}
