package dev.overhear.internal.checker.engine.world;

import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.property.Event;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The checking of one property over one run. */
public interface PropertyRun {
  /** How far back in time it asks about happened-before, if it does. */
  default OptionalLong causalHorizonUs() {
    return OptionalLong.empty();
  }

  /** The clauses that no index serves. */
  default List<String> scans() {
    return List.of();
  }

  /** Whether events of this kind and type can matter to it. It is not given the others. */
  default boolean heeds(Event.Kind kind, @Nullable String type) {
    return true;
  }

  void accept(Occurrence occurrence);

  default void holeOpened() {}

  default void advance(long timeUs) {}

  /**
   * Tells a ledger of the holes that keep it from holding, as things stand. It changes nothing
   * else.
   */
  void weighHoles(Ledger into);

  void finish();

  /** An estimate of the heap in use. */
  long bytes();

  /** Frees all memory, and cancels all timers. */
  void clear();
}
