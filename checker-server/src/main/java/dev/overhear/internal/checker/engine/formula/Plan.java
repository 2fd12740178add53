package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.form.Access;
import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;
import java.util.List;
import java.util.Set;

/**
 * Decides how little one event clause can get away with remembering, and whether it must scan.
 *
 * @param own the variables that the clause binds
 * @param inWithin whether it is judged with later events hidden, which rules out summing them up
 * @param windowed whether {@code keep} hides earlier events, which does too
 */
record Plan(
    Expr.Query query,
    EventPattern pattern,
    Access access,
    Set<String> own,
    boolean inWithin,
    boolean windowed) {
  /** Whether a running count or sum answers the query. */
  boolean tallies() {
    return is(Expr.Quantifier.COUNT, Expr.Quantifier.SUM)
        && isPlainLookUp()
        && hasOwnValue()
        && !inWithin
        && !windowed;
  }

  /** Whether the rows are sorted by the value whose least or greatest is wanted. */
  boolean sortsByValue() {
    return is(Expr.Quantifier.MIN, Expr.Quantifier.MAX)
        && isAlone()
        && access.range() == null
        && hasOwnValue();
  }

  boolean asksOnlyWhetherSeen() {
    return is(Expr.Quantifier.SOME, Expr.Quantifier.EACH)
        && own.isEmpty()
        && pattern.clause.parts().stream().noneMatch(part -> part.place() == Source.Place.EVENT)
        && access.range() == null
        && access.after() == null;
  }

  boolean needsOnlyLatest() {
    return is(Expr.Quantifier.LAST) && isPlainLookUp() && !inWithin && !windowed;
  }

  /** Whether events that bind the same values are as good as one. */
  boolean isDistinct() {
    return !inWithin
        && !tallies()
        && !is(Expr.Quantifier.SUM, Expr.Quantifier.LAST)
        && !pattern.binds(Source.Place.EVENT);
  }

  /** Whether each evaluation may go through a number of rows that grows with the history. */
  boolean scans() {
    Expr.Apply range = access.range();
    boolean narrowed =
        (pattern.hasSelectiveKey() && !triesEachOfAKey())
            || access.after() != null
            || (range != null && range.operator() == Operator.EQUAL);
    boolean fewRows = isDistinct() && !pattern.binds(Source.Place.FIELD);
    // Among distinct rows, one that differs from a given value is never far.
    boolean soonPassed =
        access.unindexed().stream()
            .allMatch(
                condition ->
                    isDistinct()
                        && Forms.is(condition, Operator.NOT_EQUAL)
                        && pinsEveryField(condition));
    boolean firstRowDecides =
        soonPassed && isAlone() && (!query.quantifier().isAggregate() || sortsByValue());
    return !(narrowed || fewRows || firstRowDecides || tallies());
  }

  private boolean is(Expr.Quantifier... quantifiers) {
    return List.of(quantifiers).contains(query.quantifier());
  }

  // One key may have any number of events, and such a condition must be tried on each.
  private boolean triesEachOfAKey() {
    return !isDistinct()
        && access.unindexed().stream()
            .anyMatch(
                condition ->
                    Forms.isTimeless(condition)
                        && !Forms.is(condition, Operator.BEFORE)
                        && !Forms.is(condition, Operator.NOT_EQUAL));
  }

  private boolean pinsEveryField(Expr comparison) {
    return pattern.clause.parts().stream()
        .filter(
            part ->
                part.place() == Source.Place.FIELD
                    && part.pattern() instanceof Expr.Variable variable
                    && own.contains(variable.name()))
        .allMatch(part -> ((Expr.Apply) comparison).operands().contains(part.pattern()));
  }

  private boolean isAlone() {
    return query.sources().size() == 1;
  }

  private boolean isPlainLookUp() {
    return isAlone() && access.unindexed().isEmpty() && access.range() == null;
  }

  private boolean hasOwnValue() {
    return Access.isOwn(query.body(), own);
  }
}
