package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.history.Watcher;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.engine.world.World;
import org.jspecify.annotations.Nullable;

/** The values of the variables during one evaluation, and what that evaluation can see. */
final class Scope {
  final World world;
  final Object[] slots;
  final View view;
  @Nullable Occurrence trigger;

  /** Follows what the evaluation looks up, where it may have to run again. */
  @Nullable Watcher watcher;

  /** The time of the oldest match that an evaluation has found. See {@link Proofs}. */
  long oldestFoundUs;

  /** How a message says which moment was judged, or empty for the trigger's. */
  String when = "";

  Scope(World world, int slotCount) {
    this(world, new Object[slotCount], new View());
  }

  private Scope(World world, Object[] slots, View view) {
    this.view = view;
    this.world = world;
    this.slots = slots;
  }

  void found(long timeUs) {
    oldestFoundUs = Math.min(oldestFoundUs, timeUs);
  }

  /** A copy that keeps the present values and view. */
  Scope fork(String newWhen) {
    Scope fork = new Scope(world, slots.clone(), view.copy());
    fork.trigger = trigger;
    fork.when = newWhen;
    return fork;
  }
}
