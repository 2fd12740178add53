package dev.overhear.internal.checker.engine.world;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A span in which a node's events are unknown. */
public final class Hole {
  /**
   * The only events that a hole may hide, where it stands for messages that did not decode. Those
   * that did in part have a type, and hide nothing from a clause that asks only for known fields.
   */
  record Limit(
      Event.Kind kind,
      @Nullable String channel,
      @Nullable String peer,
      @Nullable String type,
      Set<String> known) {
    private boolean isUnknown(Source.Part part) {
      return part.place() == Source.Place.PEER
          ? peer == null
          : part.place() == Source.Place.FIELD
              && !known.contains(part.field())
              && !known.contains(part.field().replaceFirst("[.\\[].*", ""));
    }

    boolean mayHide(Source.Events clause) {
      return type == null
          || ((clause.type().equals(type) || clause.type().equals(Expr.WILDCARD))
              && clause.parts().stream().anyMatch(this::isUnknown));
    }
  }

  final Node node;
  final @Nullable Limit limit;

  /** The hole lies after the event of this order, and before the event of {@code toOrder}. */
  final long fromOrder;

  final long fromUs;
  long toOrder = View.OPEN;
  long toUs = View.OPEN;
  Mark.Cause cause;
  Unknown unknown;

  Hole(
      Node node,
      @Nullable Limit limit,
      long fromOrder,
      long fromUs,
      Mark.Cause cause,
      Unknown unknown) {
    this.node = node;
    this.limit = limit;
    this.fromOrder = fromOrder;
    this.fromUs = fromUs;
    this.cause = cause;
    this.unknown = unknown;
  }

  public Node node() {
    return node;
  }

  public long fromUs() {
    return fromUs;
  }

  public long toUs() {
    return toUs;
  }

  public boolean isAfter(Occurrence event) {
    return fromOrder >= event.order();
  }

  public boolean isTail() {
    return cause == Mark.Cause.TAIL;
  }

  public Unknown unknown() {
    return unknown;
  }

  /** Whether it could hide a match of a clause. A null channel or peer stands for any. */
  public boolean admits(Source.Events clause, @Nullable Object channel, @Nullable Object peer) {
    return limit == null
        || (limit.kind() == clause.kind()
            && limit.mayHide(clause)
            && (channel == null || channel.equals(limit.channel()))
            && (peer == null || limit.peer() == null || peer.equals(limit.peer())));
  }

  /** Whether it could hide an event that the view sees, and whose order is above {@code after}. */
  boolean overlaps(View view, long after) {
    boolean waiting = view.moment() != View.Moment.PLAIN;
    if (toOrder <= after
        || toUs < view.fromUs()
        || (waiting && isTail() && toOrder <= view.anchor())) {
      return false;
    }
    // At the trigger itself, a hole that opens right after it has hidden nothing yet.
    boolean opened =
        view.moment() == View.Moment.IN_HOLE
            ? fromOrder <= view.lastOrder()
            : fromOrder < view.lastOrder();
    return fromOrder < view.anchor() || (opened && fromUs <= view.deadlineUs());
  }
}
