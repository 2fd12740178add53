package dev.overhear.internal.checker.engine.world;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps the spans in which nodes' events are unknown, and says which could change an answer. */
public final class Holes {
  private static final Unknown UNFINISHED = new Unknown("the trace ends before the run does");

  private final Set<Node> withHoles = new LinkedHashSet<>();

  /** Returns whether the mark opened a hole. */
  boolean mark(Node node, Mark mark, long order) {
    withHoles.add(node);
    node.lost += mark.count();
    Hole open = node.openHole;
    switch (mark.cause()) {
      case END -> node.watchedUntilUs = Math.min(node.watchedUntilUs, mark.time());
      case RESUMED -> node.watchedUntilUs = View.OPEN;
      case GONE ->
          node.live(
              new Occurrence(
                  TraceEvent.stopped(node.name, node.role, 0, mark.clock(), mark.time(), true),
                  order,
                  node.index,
                  Causality.noPast()));
      case HEARD -> {
        if (open != null && open.cause == Mark.Cause.SILENT) {
          node.holes.remove(open);
        }
        node.openHole = closed(open, order + 1, mark.time());
      }
      case SIGHTED -> node.blindSpot = closed(node.blindSpot, order + 1, mark.time());
      case BLIND ->
          node.blindSpot =
              node.blindSpot != null ? node.blindSpot : open(node, mark, order, mark.time());
      case UNOBSERVED -> unobserved(node, mark, order);
      default -> {
        if (open == null) {
          node.openHole =
              open(node, mark, mark.clock() == Mark.BEGINNING ? -1 : order, mark.time());
        } else if (open.cause == Mark.Cause.SILENT || open.isTail()) {
          open.cause = mark.cause();
          open.unknown = new Unknown(describe(mark));
        }
      }
    }
    return !EnumSet.of(
            Mark.Cause.END,
            Mark.Cause.HEARD,
            Mark.Cause.SIGHTED,
            Mark.Cause.RESUMED,
            Mark.Cause.GONE)
        .contains(mark.cause());
  }

  /** An event ends its node's hole, and a stop its blind spot too. */
  void close(Node node, Occurrence event) {
    node.openHole = closed(node.openHole, event.order(), event.time());
    if (event.event().kind() == Event.Kind.STOPPED) {
      node.blindSpot = closed(node.blindSpot, event.order(), event.time());
    }
  }

  /**
   * It may come ahead of a node's first event, or else follows a start. What came before an earlier
   * start is as well known as it was.
   */
  private static void unobserved(Node node, Mark mark, long order) {
    Occurrence known = node.beforeLatest;
    if (node.latest == null) {
      node.openHole = node.openHole != null ? node.openHole : open(node, mark, -1, Mark.BEGINNING);
    } else {
      closed(
          known == null
              ? open(node, mark, -1, Mark.BEGINNING)
              : open(node, mark, known.order(), known.time()),
          order,
          mark.time());
    }
  }

  private static Hole open(Node node, Mark mark, long fromOrder, long fromUs) {
    Hole hole = new Hole(node, null, fromOrder, fromUs, mark.cause(), new Unknown(describe(mark)));
    node.add(hole);
    return hole;
  }

  /** Ends a hole, if there is one. None is open after that. */
  private static @Nullable Hole closed(@Nullable Hole hole, long order, long timeUs) {
    if (hole != null) {
      hole.toOrder = order;
      hole.toUs = timeUs;
    }
    return null;
  }

  /** A message that did not decode could be any message of its kind, channel and peer. */
  void undecoded(Node node, Occurrence occurrence) {
    TraceEvent event = occurrence.event();
    Hole.Limit limit =
        new Hole.Limit(
            event.kind(),
            event.channel(),
            event.peer(),
            event.type(),
            Set.copyOf(event.fields().keySet()));
    Hole hole = null;
    for (Hole earlier : node.holes) {
      hole = limit.equals(earlier.limit) ? earlier : hole;
    }
    if (hole == null) {
      String reason =
          "a message that "
              + node.name
              + " "
              + TraceEvent.wordFor(event.kind())
              + " did not decode: ";
      hole =
          new Hole(
              node,
              limit,
              occurrence.order() - 1,
              event.time(),
              Mark.Cause.LOST,
              new Unknown(reason + event.undecoded()));
      node.add(hole);
      withHoles.add(node);
    }
    hole.toOrder = occurrence.order();
    hole.toUs = event.time();
    node.undecoded++;
  }

  public boolean areNone(View view) {
    return withHoles.isEmpty() && view.moment() != View.Moment.UNFINISHED;
  }

  public List<Hole> all() {
    return withHoles.stream().flatMap(node -> node.holes.stream()).toList();
  }

  /**
   * Why the view may be missing a wanted event, or null if it cannot be.
   *
   * @param node null for any that is eligible
   * @param after only events above this order are wanted
   */
  public @Nullable Unknown hiding(
      @Nullable Node node,
      Predicate<Node> eligible,
      Predicate<Hole> wanted,
      View view,
      long after) {
    if (view.moment() == View.Moment.UNFINISHED) {
      return UNFINISHED;
    }
    for (Node candidate : node == null ? withHoles : Set.of(node)) {
      for (Hole hole : candidate.holes) {
        if (hole.overlaps(view, after) && wanted.test(hole) && eligible.test(candidate)) {
          return hole.unknown;
        }
      }
      if (view.moment() == View.Moment.DEADLINE
          && candidate.watchedUntilUs < view.deadlineUs()
          && eligible.test(candidate)) {
        return new Unknown("a deadline lies past the end of what is known of " + candidate.name);
      }
    }
    return null;
  }

  /** Why a chain of messages may be missing between two events, or null. */
  @Nullable Unknown between(Occurrence first, Occurrence second) {
    for (Node node : withHoles) {
      for (Hole hole : node.holes) {
        if (hole.limit == null && hole.fromOrder < second.order() && hole.toOrder > first.order()) {
          return hole.unknown;
        }
      }
    }
    return null;
  }

  private static String describe(Mark mark) {
    return switch (mark.cause()) {
      case LOST -> "reports of " + mark.node() + " were lost";
      case LATE -> "reports of " + mark.node() + " came too late";
      case UNOBSERVED -> mark.node() + " ran for a time before it was observed";
      case BLIND -> mark.node() + " has sockets that cannot be observed";
      case TAIL -> mark.node() + " died, and its last events are unknown";
      default -> mark.node() + " went silent";
    };
  }
}
