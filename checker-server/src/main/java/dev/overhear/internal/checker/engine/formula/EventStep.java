package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.history.Bucket;
import dev.overhear.internal.checker.engine.history.Chain;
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
    return pattern.match(occurrence, scope) && keep(occurrence, scope, changed);
  }

  private boolean keep(Occurrence occurrence, Scope scope, Queue<Watcher> changed) {
    Object passes = filter.test(scope);
    if (passes.equals(false)) {
      return false;
    }
    Bucket bucket = pattern.bucketOfMatch(relation);
    if (tally != null) {
      relation.tally(bucket, tally.kind(), tally.value().evaluate(scope), Values.unknownIn(passes));
    }
    Object rank = ranking == null ? null : ranking.rank().evaluate(scope);
    relation.add(bucket, pattern.boundValues(scope), rank, occurrence, changed);
    return true;
  }

  @Override
  boolean run(Scope scope, Search search, @Nullable Unknown doubt) {
    long after = holes.lowerBound(scope);
    Bucket bucket = bucket(scope);
    search.mayMiss(hiding(bucket, scope, after));
    if (bucket == null || !bucket.isRanked()) {
      return bucket == null || run(bucket, after, scope, search, doubt);
    }
    for (Chain chain : chains(bucket, scope)) {
      if (!run(chain, after, scope, search, doubt)) {
        return false;
      }
    }
    return true;
  }

  private boolean run(
      Chain chain, long after, Scope scope, Search search, @Nullable Unknown doubt) {
    for (Row row = chain.newestUpTo(scope.view.lastOrder());
        row != null && row.order() > after;
        row = row.older()) {
      if (row.isSeenIn(scope.view)) {
        pattern.bind(row, scope);
        if (!proceed(scope, search, doubt)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether {@link #exists} can stand in for a search. */
  boolean isPlain() {
    return ranking == null && !hasCondition();
  }

  /** Whether there is a match: true, false or unknown. */
  Object exists(Scope scope) {
    long after = holes.lowerBound(scope);
    Bucket bucket = bucket(scope);
    Row row = bucket == null ? null : bucket.newestUpTo(scope.view.lastOrder());
    for (; row != null && row.order() > after; row = row.older()) {
      if (row.isSeenIn(scope.view)) {
        return true;
      }
    }
    return Objects.requireNonNullElse(hiding(bucket, scope, after), false);
  }

  /**
   * A row shows that its node is observed, which is all that is left to ask where there are no
   * holes.
   */
  private @Nullable Unknown hiding(@Nullable Bucket bucket, Scope scope, long after) {
    return bucket != null && bucket.hasRows() && scope.world.holes().areNone(scope.view)
        ? null
        : holes.hiding(scope, after);
  }

  @Nullable Bucket bucket(Scope scope) {
    return pattern.lookUp(relation, scope);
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
                        .filter(row -> row.isSeenIn(scope.view))
                        .limit(1))
            .max(Comparator.comparingLong(row -> row.order()));
    latest.ifPresent(row -> pattern.bind(row, scope));
    return latest.isPresent();
  }

  /** The event of the current match. */
  Occurrence matched(Scope scope) {
    return (Occurrence) scope.slots[pattern.eventSlot];
  }

  /** A recent event that has all but one of the wanted fields, such as another value for an id. */
  Optional<Occurrence> nearMiss(Scope scope) {

    return relation
        .rows()
        .filter(row -> row.isSeenIn(scope.view))
        .limit(NEAR_MISS_ROWS)
        .filter(row -> pattern.isNearMiss(scope, row))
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
