package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.property.internal.Operator;
import java.util.Collection;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The chains of one bucket, by the rank of their rows. */
public final class Ranks {
  private static final Object ANY_UNORDERED = true;

  final NavigableMap<Object, Integer> chains = new TreeMap<>(Values.RANKING);

  /** By rising or falling rank. */
  public Collection<Integer> all(boolean falling) {
    return falling ? chains.descendingMap().values() : chains.values();
  }

  /** Whether all ranks can be ordered against each other. */
  public boolean areOrdered() {
    if (chains.isEmpty()) {
      return true;
    }
    Values.Family family = Values.familyOf(chains.firstKey());
    return family != Values.Family.UNORDERED && family == Values.familyOf(chains.lastKey());
  }

  /** The chains of all rows for which {@code rank operator probe} may be other than false. */
  public Collection<Integer> where(Operator operator, Object probe) {
    Values.Family family = Values.familyOf(probe);
    if (chains.isEmpty() || family == Values.Family.UNORDERED) {
      return all(false);
    }
    if (operator == Operator.EQUAL) {
      return Stream.of(chains.get(probe), chains.get(ANY_UNORDERED))
          .filter(Objects::nonNull)
          .toList();
    }
    if (!areOrdered() || family != Values.familyOf(chains.firstKey())) {
      return all(false);
    }
    boolean inclusive = operator == Operator.AT_MOST || operator == Operator.AT_LEAST;
    return operator == Operator.LESS || operator == Operator.AT_MOST
        ? chains.headMap(probe, inclusive).descendingMap().values()
        : chains.tailMap(probe, inclusive).values();
  }
}
