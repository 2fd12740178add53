package dev.overhear.internal.checker.engine.formula;

import static dev.overhear.internal.checker.engine.history.Rows.NONE;

import dev.overhear.internal.checker.engine.history.Buckets;
import dev.overhear.internal.checker.engine.history.Probe;
import dev.overhear.internal.checker.engine.history.Ranks;
import dev.overhear.internal.checker.engine.history.Relation;
import dev.overhear.internal.checker.engine.history.Rows;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import java.util.Collection;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An event clause whose rows hold the values that it binds, and may be sorted or summed up. */
final class BindingStep extends EventStep {

  /**
   * How the rows of a key are sorted and searched.
   *
   * @param operator what {@code rank operator probe} must be, or null to search all ranks
   */
  record Ranking(Expression rank, @Nullable Operator operator, Expression probe, boolean falling) {}

  /** A count or sum that is kept up to date as events arrive. */
  record RunningTally(Expr.Quantifier kind, Expression value) {}

  final Relation relation;
  final @Nullable Ranking ranking;
  final @Nullable RunningTally tally;

  private final Rows rows;
  private final Buckets buckets;

  BindingStep(
      EventPattern pattern,
      Relation relation,
      Expression filter,
      HoleFilter holes,
      @Nullable Ranking ranking,
      @Nullable RunningTally tally) {
    super(pattern, relation, filter, holes);
    this.relation = relation;
    rows = relation.rows;
    buckets = relation.buckets;

    this.ranking = ranking;
    this.tally = tally;
  }

  @Override
  boolean keep(Probe key, Occurrence occurrence, Scope scope, @Nullable Unknown doubt) {
    int bucket = buckets.findOrAdd(key);
    if (tally != null) {
      relation.tally(bucket, tally.kind(), tally.value().evaluate(scope), doubt);
    }
    Object rank = ranking == null ? null : ranking.rank().evaluate(scope);
    return relation.add(bucket, scope.slots, rank, occurrence);
  }

  @Override
  boolean run(Scope scope, Search search, @Nullable Unknown doubt) {
    long after = holes.lowerBound(scope);
    int bucket = bucket(scope);
    search.mayMiss(hiding(buckets.size(bucket) > 0, scope, after));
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

  @Override
  boolean isPlain() {
    return ranking == null && super.isPlain();
  }

  @Override
  Object exists(Scope scope) {
    long after = holes.lowerBound(scope);
    int bucket = bucket(scope);
    if (seenFrom(buckets.newestUpTo(bucket, scope.view.lastOrder()), after, scope) != NONE) {
      return true;
    }
    return Objects.requireNonNullElse(hiding(buckets.size(bucket) > 0, scope, after), false);
  }

  /** The bucket that the bound variables ask for. */
  int bucket(Scope scope) {
    Probe key = pattern.keyIn(scope);
    watch(key, scope);
    return buckets.find(key);
  }

  @Override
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

  @Override
  Optional<Occurrence> nearMiss(Scope scope) {
    return rows.all()
        .filter(row -> rows.isSeenIn(row, scope.view))
        .limit(NEAR_MISS_ROWS)
        .filter(row -> pattern.isNearMiss(scope, part -> buckets.keyPart(rows.bucket(row), part)))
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

  private Collection<Integer> chains(Ranks ranks, Scope scope) {
    Operator operator = ranking == null ? null : ranking.operator();
    return ranking == null || operator == null
        ? ranks.all(ranking != null && ranking.falling())
        : ranks.where(operator, ranking.probe().evaluate(scope));
  }
}
