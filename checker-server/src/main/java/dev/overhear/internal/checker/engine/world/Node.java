package dev.overhear.internal.checker.engine.world;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.property.Event;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of one node, over all its starts. */
public final class Node {
  private static final int MAX_HOLES = 64;
  private static final int MAX_LIFE_EVENTS = 1024;

  final String name;
  final int index;
  final Set<String> roles = new HashSet<>();
  final List<Hole> holes = new ArrayList<>();
  @Nullable String role;
  @Nullable Hole openHole;
  @Nullable Hole blindSpot;
  long watchedUntilUs = View.OPEN;
  @Nullable TraceEvent lastSend;
  @Nullable Occurrence latest;
  @Nullable Occurrence beforeLatest;
  long events;
  long lost;
  long undecoded;

  /** The node's first event, and its latest starts and stops. */
  private final Deque<Occurrence> life = new ArrayDeque<>();

  private boolean stopped;

  Node(String name, int index) {
    this.name = name;
    this.index = index;
  }

  public String name() {
    return name;
  }

  /** Whether the event that would have told its role may be among those that are missing. */
  public boolean mayHaveAnyRole() {
    return roles.isEmpty() && !holes.isEmpty() && holes.get(0).fromOrder < 0;
  }

  boolean hasStopped() {
    return stopped;
  }

  /** Notes an event, and returns whether it started or stopped the node. */
  boolean live(Occurrence occurrence) {
    Event.Kind kind = occurrence.event().kind();
    boolean changes =
        kind == Event.Kind.STARTED || kind == Event.Kind.STOPPED || stopped || life.isEmpty();
    if (changes) {
      stopped = kind == Event.Kind.STOPPED;
      life.add(occurrence);
      if (life.size() > MAX_LIFE_EVENTS) {
        life.removeFirst();
      }
    }
    return changes;
  }

  boolean isRunning(View view) {
    for (Iterator<Occurrence> latest = life.descendingIterator(); latest.hasNext(); ) {
      Occurrence change = latest.next();
      if (view.hasReached(change.order(), change.time())) {
        return change.event().kind() != Event.Kind.STOPPED;
      }
    }
    return false;
  }

  void add(Hole hole) {
    if (holes.size() >= MAX_HOLES) {
      // One wide hole in place of two old ones errs on the side of doubt.
      Hole first = holes.remove(0);
      Hole second = holes.get(0);
      Mark.Cause cause = first.isTail() && second.isTail() ? Mark.Cause.TAIL : Mark.Cause.LOST;
      Hole both = new Hole(this, null, first.fromOrder, first.fromUs, cause, first.unknown);
      both.toOrder = Math.max(first.toOrder, second.toOrder);
      both.toUs = Math.max(first.toUs, second.toUs);
      holes.set(0, both);
    }
    holes.add(hole);
  }

  Report.Node summary() {
    return new Report.Node(name, role, events, lost, undecoded);
  }
}
