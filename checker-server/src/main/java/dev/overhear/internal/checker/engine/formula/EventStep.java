package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.history.History;
import dev.overhear.internal.checker.engine.history.Probe;
import dev.overhear.internal.checker.engine.history.Watcher;
import dev.overhear.internal.checker.engine.history.Watches;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** An event clause: it remembers the events that match, and finds them again by key. */
abstract class EventStep extends Step {
  static final int NEAR_MISS_ROWS = 2_000;

  final EventPattern pattern;
  final History history;
  final HoleFilter holes;
  private final Expression filter;
  private final Watches watches = new Watches();

  EventStep(EventPattern pattern, History history, Expression filter, HoleFilter holes) {
    this.pattern = pattern;
    this.history = history;
    this.filter = filter;
    this.holes = holes;
  }

  /**
   * Remembers an event if it matches, queues the watchers of its key, and returns whether it did.
   */
  final boolean offer(Occurrence occurrence, Scope scope, Queue<Watcher> changed) {
    if (!pattern.match(occurrence, scope)) {
      return false;
    }
    Object passes = filter.test(scope);
    if (passes.equals(false)) {
      return false;
    }
    Probe key = pattern.keyOfMatch();
    if (keep(key, occurrence, scope, Values.unknownIn(passes))) {
      watches.wake(key, changed);
    }
    return true;
  }

  /** An estimate of the heap in use. */
  final long bytes() {
    return history.bytes() + watches.bytes();
  }

  /** Whether {@link #exists} can stand in for a search. */
  boolean isPlain() {
    return !hasCondition();
  }

  /** Whether there is a match: true, false or unknown. */
  abstract Object exists(Scope scope);

  /**
   * Binds the latest event under the key, whatever the conditions say, and returns whether there is
   * one.
   */
  abstract boolean bindLatest(Scope scope);

  /** A recent event that has all but one of the wanted fields, such as another value for an id. */
  abstract Optional<Occurrence> nearMiss(Scope scope);

  /** The event of the current match. */
  final Occurrence matched(Scope scope) {
    return (Occurrence) scope.slots[pattern.eventSlot];
  }

  /** Adds a match to the history, and returns whether that may change an answer. */
  abstract boolean keep(Probe key, Occurrence occurrence, Scope scope, @Nullable Unknown doubt);

  /** Has the scope's watcher, if there is one, follow a key. */
  final void watch(Probe key, Scope scope) {
    if (scope.watcher != null) {
      watches.add(scope.watcher, key);
    }
  }

  /**
   * A row under the key shows that its node is observed, which is all that is left to ask where
   * there are no holes.
   */
  final @Nullable Unknown hiding(boolean hasRows, Scope scope, long after) {
    return hasRows && scope.world.holes().areNone(scope.view) ? null : holes.hiding(scope, after);
  }
}
