package dev.overhear.internal.checker.engine.formula;

import static dev.overhear.internal.checker.engine.history.Sightings.NONE;

import dev.overhear.internal.checker.engine.history.Probe;
import dev.overhear.internal.checker.engine.history.Sightings;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An event clause that binds no variable: all that it asks is given. */
final class SightingStep extends EventStep {
  private final Sightings sightings;

  SightingStep(EventPattern pattern, Sightings sightings, Expression filter, HoleFilter holes) {
    super(pattern, sightings, filter, holes);
    this.sightings = sightings;
  }

  @Override
  boolean keep(Probe key, Occurrence occurrence, Scope scope, @Nullable Unknown doubt) {
    return sightings.add(key, occurrence);
  }

  @Override
  boolean run(Scope scope, Search search, @Nullable Unknown doubt) {
    Probe key = pattern.keyIn(scope);
    watch(key, scope);
    long newest = sightings.newest(key);
    search.mayMiss(hiding(newest != NONE, scope, 0));
    for (long row = seenFrom(newest, scope);
        row != NONE;
        row = seenFrom(sightings.older(row), scope)) {
      scope.found(sightings.timeUs(row));
      scope.slots[pattern.eventSlot] = sightings.occurrence(row);
      if (!proceed(scope, search, doubt)) {
        return false;
      }
    }
    return true;
  }

  @Override
  Object exists(Scope scope) {
    Probe key = pattern.keyIn(scope);
    long newest = sightings.newest(key);
    long row = seenFrom(newest, scope);
    if (row != NONE) {
      scope.found(sightings.timeUs(row));
      return true;
    }
    watch(key, scope);
    return Objects.requireNonNullElse(hiding(newest != NONE, scope, 0), false);
  }

  @Override
  boolean bindLatest(Scope scope) {
    long row = seenFrom(sightings.newest(pattern.keyIn(scope)), scope);
    if (row != NONE) {
      scope.slots[pattern.eventSlot] = sightings.occurrence(row);
    }
    return row != NONE;
  }

  @Override
  Optional<Occurrence> nearMiss(Scope scope) {
    return sightings
        .all()
        .filter(row -> sightings.isSeenIn(row, scope.view))
        .limit(NEAR_MISS_ROWS)
        .filter(row -> pattern.isNearMiss(scope, part -> sightings.keyPart(row, part)))
        .mapToObj(sightings::occurrence)
        .findFirst();
  }

  /** The newest row that the scope sees, from one back under its key. */
  private long seenFrom(long newest, Scope scope) {
    long row = newest;
    while (row != NONE && !sightings.isSeenIn(row, scope.view)) {
      row = sightings.older(row);
    }
    return row;
  }
}
