package dev.overhear.internal.checker.engine.history;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.value.Tally;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.property.internal.Operator;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one key. Unranked rows are in the bucket's own chain, ranked ones in a chain per
 * rank.
 */
public final class Bucket extends Chain {
  private static final Object ANY_UNORDERED = true;

  final Object[] key;
  final int hash;

  int size;
  Watcher.@Nullable Watch watches;
  @Nullable Tally tally;

  private @Nullable NavigableMap<Object, Chain> ranks;
  private @Nullable Map<Key, Row> byValues;

  Bucket(Object[] key, int hash) {
    this.key = key;
    this.hash = hash;
  }

  public @Nullable Tally tally() {
    return tally;
  }

  /** Whether its rows are in chains by rank, and none in its own. */
  public boolean isRanked() {
    return ranks != null;
  }

  public boolean hasRows() {
    return size > 0;
  }

  /** All chains, by rising or falling rank. */
  public Collection<Chain> chains(boolean falling) {
    if (ranks == null) {
      return List.of(this);
    }
    return falling ? ranks.descendingMap().values() : ranks.values();
  }

  /** Whether all ranks can be ordered against each other. */
  public boolean isOrdered() {
    if (ranks == null || ranks.isEmpty()) {
      return true;
    }
    Values.Family family = Values.familyOf(ranks.firstKey());
    return family != Values.Family.UNORDERED && family == Values.familyOf(ranks.lastKey());
  }

  /** The chains of all rows for which {@code rank operator probe} may be other than false. */
  public Collection<Chain> chains(Operator operator, Object probe) {
    Values.Family family = Values.familyOf(probe);
    if (ranks == null || ranks.isEmpty() || family == Values.Family.UNORDERED) {
      return chains(false);
    }
    if (operator == Operator.EQUAL) {
      return Stream.of(ranks.get(probe), ranks.get(ANY_UNORDERED))
          .filter(Objects::nonNull)
          .toList();
    }
    if (!isOrdered() || family != Values.familyOf(ranks.firstKey())) {
      return chains(false);
    }
    boolean inclusive = operator == Operator.AT_MOST || operator == Operator.AT_LEAST;
    return operator == Operator.LESS || operator == Operator.AT_MOST
        ? ranks.headMap(probe, inclusive).descendingMap().values()
        : ranks.tailMap(probe, inclusive).values();
  }

  /** The row with the same values, in a bucket that keeps one row for each. */
  @Nullable Row twinOf(Row row) {
    if (size == 0) {
      return null;
    }
    if (byValues == null) {
      // Most buckets never get a second row, so the table waits for one.
      Row only =
          requireNonNull(
              ranks == null ? newest() : requireNonNull(ranks.firstEntry()).getValue().newest());
      if (only.hasValuesOf(row)) {
        return only;
      }
      byValues = new HashMap<>();
      byValues.put(only.valuesKey(), only);
    }
    return byValues.get(row.valuesKey());
  }

  void add(Row row) {
    size++;
    if (byValues != null) {
      byValues.put(row.valuesKey(), row);
    }
    if (row.rank == null) {
      append(row);
      return;
    }
    if (ranks == null) {
      ranks = new TreeMap<>(Values.RANKING);
    }
    ranks.computeIfAbsent(row.rank, rank -> new Chain()).append(row);
  }

  void remove(Row row) {
    size--;
    if (byValues != null) {
      byValues.remove(row.valuesKey());
    }
    if (ranks == null) {
      unlink(row);
      return;
    }
    Chain chain = requireNonNull(ranks.get(row.rank));
    chain.unlink(row);
    if (chain.newest() == null) {
      ranks.remove(row.rank);
    }
  }
}
