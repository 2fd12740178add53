package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.history.Bucket;
import dev.overhear.internal.checker.engine.history.Chain;
import dev.overhear.internal.checker.engine.history.Key;
import dev.overhear.internal.checker.engine.history.Relation;
import dev.overhear.internal.checker.engine.history.Row;
import dev.overhear.internal.checker.engine.history.Watcher;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import java.util.Collection;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An event clause: it remembers the events that match, and finds them again by key. */
final class EventStep extends Step {
  private static final int NEAR_MISS_ROWS = 2_000;

  /**
   * How the rows of a key are sorted and searched.
   *
   * @param operator what {@code rank operator probe} must be, or null to search all ranks
   */
  record Ranking(Expression rank, @Nullable Operator operator, Expression probe, boolean falling) {}

  /** A count or sum that is kept up to date as events arrive. */
  record RunningTally(Expr.Quantifier kind, Expression value) {}

  final EventPattern pattern;
  final Relation relation;
  final HoleFilter holes;
  final @Nullable Ranking ranking;
  final @Nullable RunningTally tally;

  private final Expression filter;

  EventStep(
      EventPattern pattern,
      Relation relation,
      Expression filter,
      HoleFilter holes,
      @Nullable Ranking ranking,
      @Nullable RunningTally tally) {
    this.pattern = pattern;
    this.relation = relation;
    this.filter = filter;
    this.holes = holes;
    this.ranking = ranking;
    this.tally = tally;
  }

  /** Remembers an event if it matches, and returns whether it did. */
  boolean offer(Occurrence occurrence, Scope scope, Queue<Watcher> changed) {
    Object passes = pattern.match(occurrence, scope) ? filter.test(scope) : false;
    if (passes.equals(false)) {
      return false;
    }
    Key key = pattern.keyOf(occurrence);
    if (tally != null) {
      relation.tally(key, tally.kind(), tally.value().evaluate(scope), Values.unknownIn(passes));
    }
    Object rank = ranking == null ? null : ranking.rank().evaluate(scope);
    relation.add(key, pattern.boundValues(scope), rank, occurrence, changed);
    return true;
  }

  @Override
  boolean run(Scope scope, Search search, @Nullable Unknown doubt) {
    long after = holes.lowerBound(scope);
    search.mayMiss(holes.hiding(scope, after));
    Bucket bucket = bucket(scope);
    if (bucket == null) {
      return true;
    }
    for (Chain chain : chains(bucket, scope)) {
      for (Row row = chain.newestUpTo(scope.view.lastOrder());
          row != null && row.occurrence().order() > after;
          row = row.older()) {
        if (scope.view.sees(row.occurrence())) {
          pattern.bind(row, scope);
          if (!proceed(scope, search, doubt)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  @Nullable Bucket bucket(Scope scope) {
    return relation.lookUp(pattern.keyIn(scope), scope.watcher);
  }

  /**
   * Binds the latest event under the key, whatever the conditions say, and returns whether there is
   * one.
   */
  boolean bindLatest(Scope scope) {
    Bucket bucket = bucket(scope);
    Optional<Row> latest =
        (bucket == null ? Stream.<Chain>empty() : bucket.chains(false).stream())
            .flatMap(
                chain ->
                    Stream.iterate(chain.newest(), Objects::nonNull, Row::older)
                        .filter(row -> scope.view.sees(row.occurrence()))
                        .limit(1))
            .max(Comparator.comparingLong(row -> row.occurrence().order()));
    latest.ifPresent(row -> pattern.bind(row, scope));
    return latest.isPresent();
  }

  /** The event of the current match. */
  Occurrence matched(Scope scope) {
    return (Occurrence) scope.slots[pattern.eventSlot];
  }

  /** A recent event that has all but one of the wanted fields, such as another value for an id. */
  Optional<Occurrence> nearMiss(Scope scope) {
    Key wanted = pattern.keyIn(scope);
    return relation
        .rows()
        .filter(row -> scope.view.sees(row.occurrence()))
        .limit(NEAR_MISS_ROWS)
        .filter(row -> pattern.isNearMiss(wanted, row.key()))
        .map(Row::occurrence)
        .findFirst();
  }

  private Collection<Chain> chains(Bucket bucket, Scope scope) {
    Operator operator = ranking == null ? null : ranking.operator();
    return ranking == null || operator == null
        ? bucket.chains(ranking != null && ranking.falling())
        : bucket.chains(operator, ranking.probe().evaluate(scope));
  }
}
