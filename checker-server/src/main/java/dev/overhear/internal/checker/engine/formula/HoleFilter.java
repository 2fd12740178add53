package dev.overhear.internal.checker.engine.formula;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.world.Hole;
import dev.overhear.internal.checker.engine.world.Node;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.property.internal.Source;
import org.jspecify.annotations.Nullable;

/**
 * Tells which holes could hold a match of one clause that would matter to its query.
 *
 * @param nodeGuard false for a node whose events the query rules out, or null if the node is given
 * @param afterSlot holds an event that wanted matches come after, or is -1
 * @param beforeSlot holds an event that wanted matches come before, or is -1
 * @param timeRange a comparison of the match's time, or null
 */
record HoleFilter(
    EventPattern pattern,
    @Nullable Expression nodeGuard,
    int afterSlot,
    int beforeSlot,
    BindingStep.@Nullable Ranking timeRange) {
  /** Why a match above the given order may be missing, or null. */
  @Nullable Unknown hiding(Scope scope, long after) {
    Object name = pattern.fixed(Source.Place.NODE, scope);
    Node node = name == null ? null : scope.world.node(name);
    if (name != null && node == null) {
      return World.unobserved(name);
    } else if (scope.world.holes().areNone(scope.view)) {
      return null;
    }
    return scope
        .world
        .holes()
        .hiding(
            node,
            other -> admits(other, scope),
            hole -> admits(hole, scope),
            scope.view,
            Math.max(after, lowerBound(scope)));
  }

  /** Wanted matches have an order above this. */
  long lowerBound(Scope scope) {
    return afterSlot < 0 ? 0 : ((Occurrence) scope.slots[afterSlot]).order();
  }

  private boolean admits(Node node, Scope scope) {
    if (nodeGuard == null || node.mayHaveAnyRole()) {
      return true;
    }
    Scope supposing = scope.fork(scope.when);
    pattern.supposeNode(node.name(), supposing);
    return !nodeGuard.test(supposing).equals(false);
  }

  private boolean admits(Hole hole, Scope scope) {
    if (!pattern.fitsIn(hole, scope)
        || (beforeSlot >= 0 && hole.isAfter((Occurrence) scope.slots[beforeSlot]))) {
      return false;
    }
    if (timeRange == null || !(timeRange.probe().evaluate(scope) instanceof Long limitUs)) {
      return true;
    }
    return switch (requireNonNull(timeRange.operator())) {
      case GREATER -> hole.toUs() > limitUs;
      case AT_LEAST -> hole.toUs() >= limitUs;
      case LESS -> hole.fromUs() < limitUs;
      case AT_MOST -> hole.fromUs() <= limitUs;
      default -> hole.fromUs() <= limitUs && limitUs <= hole.toUs();
    };
  }
}
