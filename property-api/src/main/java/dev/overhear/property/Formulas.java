package dev.overhear.property;

import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The words that formulas are made of, for static import.
 *
 * <pre>{@code
 * each(p.sent("outcome", id).as(o))
 *     .has(each(r.in("pollee"))
 *         .has(some(p.received("reply", id).from(r).as(a)).where(a.before(o))))
 * }</pre>
 *
 * <p>The first event clause in the leading chain of {@code each} is the trigger. The rest is
 * checked once for each event that matches it, over that event and all earlier ones.
 */
public final class Formulas {
  /** Matches anything, and binds nothing. */
  public static final Var ANY = new Var(Expr.WILDCARD);

  private Formulas() {}

  /**
   * A variable. It binds where it first occurs, and must be equal wherever it occurs after that.
   */
  public static Var var(String name) {
    if (name.isBlank() || name.indexOf(Expr.UNIQUE_SUFFIX) >= 0) {
      throw new IllegalArgumentException("'" + name + "' cannot be the name of a variable");
    }
    return new Var(name);
  }

  /** A constant: a number, string, boolean, duration, null, or a list of these or of terms. */
  public static Term value(@Nullable Object constant) {
    return new Term(Term.exprOf(constant));
  }

  /** Every match of the clauses has a formula. */
  public static Quantifier each(Clause first, Clause... more) {
    return new Quantifier(query(Expr.Quantifier.EACH, Expr.TRUE, first, more));
  }

  /** The latest match other than the trigger has a formula. With no match, this is true. */
  public static Quantifier last(EventClause clause) {
    return new Quantifier(query(Expr.Quantifier.LAST, Expr.TRUE, clause));
  }

  /** The clauses have a match. */
  public static Some some(Clause first, Clause... more) {
    return new Some(query(Expr.Quantifier.SOME, Expr.TRUE, first, more));
  }

  /** The clauses have no match. */
  public static No no(Clause first, Clause... more) {
    return new No(query(Expr.Quantifier.SOME, Expr.TRUE, first, more));
  }

  /** How many distinct values the term takes over the matches. */
  public static Aggregate count(Term value, Clause first, Clause... more) {
    return new Aggregate(query(Expr.Quantifier.COUNT, value.expr, first, more));
  }

  /** The term, added up over the matches. */
  public static Aggregate sum(Term value, Clause first, Clause... more) {
    return new Aggregate(query(Expr.Quantifier.SUM, value.expr, first, more));
  }

  /** The least value of the term over the matches. With no match, the check is inconclusive. */
  public static Aggregate min(Term value, Clause first, Clause... more) {
    return new Aggregate(query(Expr.Quantifier.MIN, value.expr, first, more));
  }

  /** The greatest value of the term over the matches. With no match, the check is inconclusive. */
  public static Aggregate max(Term value, Clause first, Clause... more) {
    return new Aggregate(query(Expr.Quantifier.MAX, value.expr, first, more));
  }

  /**
   * The formula is true at the trigger, or after some event up to this long after it. With no
   * trigger, the time counts from the run's first event.
   */
  public static Formula within(Duration bound, Formula formula) {
    return new Formula(new Expr.Within(Term.micros(bound), formula.expr));
  }

  /** The formula is true when the run ends. */
  public static Formula atEnd(Formula formula) {
    return new Formula(new Expr.Finally(formula.expr));
  }

  public static Formula not(Formula formula) {
    return new Formula(Expr.apply(Operator.NOT, formula.expr));
  }

  /** The node has started, and has not stopped since. */
  public static Formula running(Term node) {
    return new Formula(Expr.apply(Operator.RUNNING, node.expr));
  }

  /**
   * A condition written in Java. It must depend on nothing but its arguments.
   *
   * @param name what to call it in messages
   * @param test gets the values of the terms, typed as in {@link Event#fields}, or as an {@link
   *     Event}
   */
  public static Formula test(String name, Predicate<List<@Nullable Object>> test, Term... terms) {
    return new Formula(
        new Expr.Custom(name, test, Stream.of(terms).map(term -> term.expr).toList()));
  }

  private static Expr.Query query(
      Expr.Quantifier quantifier, Expr body, Clause first, Clause... more) {
    List<Source> sources =
        Stream.concat(Stream.of(first), Stream.of(more)).map(clause -> clause.source).toList();
    return new Expr.Query(quantifier, sources, Expr.TRUE, body);
  }
}
