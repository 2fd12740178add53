package dev.overhear.internal.checker.engine.formula;

import static dev.overhear.internal.checker.engine.history.Rows.NONE;

import dev.overhear.internal.checker.engine.history.Buckets;
import dev.overhear.internal.checker.engine.history.Ranks;
import dev.overhear.internal.checker.engine.history.Relation;
import dev.overhear.internal.checker.engine.history.Rows;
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
  private final Rows rows;
  private final Buckets buckets;

  EventStep(
      EventPattern pattern,
      Relation relation,
      Expression filter,
      HoleFilter holes,
      @Nullable Ranking ranking,
      @Nullable RunningTally tally) {
    this.pattern = pattern;
    this.relation = relation;
    rows = relation.rows;
    buckets = relation.buckets;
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
    int bucket = pattern.bucketOfMatch(relation);
    if (tally != null) {
      relation.tally(bucket, tally.kind(), tally.value().evaluate(scope), Values.unknownIn(passes));
    }
    Object rank = ranking == null ? null : ranking.rank().evaluate(scope);
    relation.add(bucket, scope.slots, rank, occurrence, changed);
    return true;
  }

  @Override
  boolean run(Scope scope, Search search, @Nullable Unknown doubt) {
    long after = holes.lowerBound(scope);
    int bucket = bucket(scope);
    search.mayMiss(hiding(bucket, scope, after));
    Ranks ranks = buckets.ranks(bucket);
    if (ranks == null) {
      return run(bucket, after, scope, search, doubt);
    }
    for (int chain : chains(ranks, scope)) {
      if (!run(chain, after, scope, search, doubt)) {
        return false;
      }
    }
    return true;
  }

  private boolean run(int chain, long after, Scope scope, Search search, @Nullable Unknown doubt) {
    for (int row = seenFrom(buckets.newestUpTo(chain, scope.view.lastOrder()), after, scope);
        row != NONE;
        row = seenFrom(rows.older(row), after, scope)) {
      pattern.bind(rows, row, scope);
      if (!proceed(scope, search, doubt)) {
        return false;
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
    int bucket = bucket(scope);
    if (seenFrom(buckets.newestUpTo(bucket, scope.view.lastOrder()), after, scope) != NONE) {
      return true;
    }
    return Objects.requireNonNullElse(hiding(bucket, scope, after), false);
  }

  /** That of a key with no rows may be {@link Rows#NONE}, which is as good as an empty one. */
  int bucket(Scope scope) {
    return pattern.lookUp(relation, scope);
  }

  /**
   * Binds the latest event under the key, whatever the conditions say, and returns whether there is
   * one.
   */
  boolean bindLatest(Scope scope) {
    int bucket = bucket(scope);
    Ranks ranks = buckets.ranks(bucket);
    Optional<Integer> latest =
        (ranks == null ? Stream.of(bucket) : ranks.all(false).stream())
            .map(chain -> seenFrom(buckets.newest(chain), 0, scope))
            .filter(row -> row != NONE)
            .max(Comparator.comparingLong(rows::order));
    latest.ifPresent(row -> pattern.bind(rows, row, scope));
    return latest.isPresent();
  }

  /** The event of the current match. */
  Occurrence matched(Scope scope) {
    return (Occurrence) scope.slots[pattern.eventSlot];
  }

  /** A recent event that has all but one of the wanted fields, such as another value for an id. */
  Optional<Occurrence> nearMiss(Scope scope) {
    return rows.all()
        .filter(row -> rows.isSeenIn(row, scope.view))
        .limit(NEAR_MISS_ROWS)
        .filter(row -> pattern.isNearMiss(scope, buckets, rows.bucket(row)))
        .mapToObj(rows::occurrence)
        .findFirst();
  }

  /** The newest row that the scope sees, from one back along its chain, and above an order. */
  private int seenFrom(int newest, long after, Scope scope) {
    for (int row = newest; row != NONE && rows.order(row) > after; row = rows.older(row)) {
      if (rows.isSeenIn(row, scope.view)) {
        return row;
      }
    }
    return NONE;
  }

  /**
   * A row shows that its node is observed, which is all that is left to ask where there are no
   * holes.
   */
  private @Nullable Unknown hiding(int bucket, Scope scope, long after) {
    return buckets.size(bucket) > 0 && scope.world.holes().areNone(scope.view)
        ? null
        : holes.hiding(scope, after);
  }

  private Collection<Integer> chains(Ranks ranks, Scope scope) {
    Operator operator = ranking == null ? null : ranking.operator();
    return ranking == null || operator == null
        ? ranks.all(ranking != null && ranking.falling())
        : ranks.where(operator, ranking.probe().evaluate(scope));
  }
}
