package dev.overhear.internal.checker.engine.world;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.property.Event;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The run so far, as far as it does not depend on any one property. */
public final class World {
  private static final Unknown UNPAIRED =
      new Unknown(
          "a receive could not be paired with its send, which was not seen or is long forgotten");

  /** The members of a role, and for each the event at which it became one. */
  private record Role(List<String> members, List<Occurrence> since) {}

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final Map<String, Role> roles = new TreeMap<>();
  private final Holes holes = new Holes();
  private final TimerWheel timers = new TimerWheel();
  private final FaultLog faults = new FaultLog();
  private final Census census = new Census();
  private @Nullable Causality causality;
  private @Nullable Occurrence latest;
  private boolean newHole;
  private boolean lifeChanged;
  private long order;
  private int memberships;

  /** Turns on happened-before, for checks that reach back at most this far. */
  public void trackCausality(long horizonUs, long maxBytes) {
    causality = new Causality(horizonUs, maxBytes);
  }

  public Node declare(String name) {
    Node node = nodes.get(name);
    if (node == null) {
      node = new Node(name, nodes.size());
      nodes.put(name, node);
    }
    return node;
  }

  public Occurrence accept(TraceEvent event) {
    Node node = declare(event.node());
    order++;
    long[] past =
        causality == null ? Causality.noPast() : causality.pastOf(event, node.index, order);
    // An agent reported it and another sent it, yet the two could not be paired.
    if (causality != null
        && event.message() == null
        && event.stamped() != null
        && (event.stamped() || nodes.containsKey(event.peer()))) {
      causality.missEdge(order);
    }
    Occurrence occurrence = new Occurrence(event, order, node.index, past);
    latest = occurrence;
    node.events++;
    node.beforeLatest = node.latest;
    node.latest = occurrence;
    holes.close(node, occurrence);
    lifeChanged = node.live(occurrence);
    String role = event.role();
    if (role != null && !role.equals(node.role)) {
      node.role = role;
      if (node.roles.add(role)) {
        Role joined =
            roles.computeIfAbsent(role, name -> new Role(new ArrayList<>(), new ArrayList<>()));
        joined.members().add(node.name);
        joined.since().add(occurrence);
        memberships++;
        lifeChanged = true;
      }
    }
    newHole = event.undecoded() != null;
    if (newHole) {
      holes.undecoded(node, occurrence);
    }
    census.add(event);
    if (event.isSend()) {
      node.lastSend = event;
    } else if (event.kind() == Event.Kind.FAULT) {
      faults.add(occurrence, node.lastSend);
    }
    return occurrence;
  }

  public void accept(Mark mark) {
    newHole = holes.mark(declare(mark.node()), mark, order);
  }

  public void advance(long timeUs) {
    timers.advance(timeUs);
    if (causality != null) {
      causality.advance(timeUs);
    }
  }

  /** Whether the last entry opened or widened a hole. */
  public boolean hasNewHole() {
    return newHole;
  }

  /** Whether the last event started or stopped its node, or gave it a role. */
  public boolean hasLifeChanged() {
    return lifeChanged;
  }

  public @Nullable Occurrence latest() {
    return latest;
  }

  public Holes holes() {
    return holes;
  }

  public TimerWheel timers() {
    return timers;
  }

  public FaultLog faults() {
    return faults;
  }

  public Census census() {
    return census;
  }

  /** The observed node of this name, or null. */
  public @Nullable Node node(Object name) {
    return nodes.get(name);
  }

  /** The names of a role's members, in the order in which they got it. */
  public List<String> members(String role, View view) {
    Role found = roles.get(role);
    if (found == null) {
      return List.of();
    }
    int count = found.since().size();
    while (count > 0 && found.since().get(count - 1).order() > view.members()) {
      count--;
    }
    return count == found.members().size() ? found.members() : found.members().subList(0, count);
  }

  /** The order by which the nodes that had a role at this time had got it. */
  public long membersAt(long timeUs) {
    return roles.values().stream()
        .flatMap(role -> role.since().stream())
        .filter(since -> since.time() <= timeUs)
        .mapToLong(Occurrence::order)
        .max()
        .orElse(0);
  }

  /** How many times a node has got a role. */
  public int memberships() {
    return memberships;
  }

  public Set<String> roles() {
    return roles.keySet();
  }

  /** Whether the run is over: every node has stopped, and not because watching was cut short. */
  public boolean isComplete() {
    return nodes.values().stream()
        .allMatch(node -> node.hasStopped() && node.watchedUntilUs == View.OPEN);
  }

  public long events() {
    return order;
  }

  public List<Report.Node> summaries() {
    return nodes.values().stream()
        .map(Node::summary)
        .sorted(Comparator.comparing(Report.Node::name))
        .toList();
  }

  /** True, false or unknown. */
  public Object isRunning(Object name, View view) {
    Node node = nodes.get(name);
    if (node == null) {
      return unobserved(name);
    }
    // Only a hole that is still open at the moment judged can hide a start or a death.
    Unknown doubt =
        holes.hiding(
            node,
            any -> true,
            hole ->
                (hole.cause == Mark.Cause.SILENT || hole.isTail() || hole.fromOrder < 0)
                    && (hole.toOrder == View.OPEN || !view.hasReached(hole.toOrder, hole.toUs)),
            view,
            0);
    return doubt != null ? doubt : node.isRunning(view);
  }

  /** True, false or unknown. */
  public Object happenedBefore(Occurrence first, Occurrence second) {
    if (first.order() >= second.order()) {
      return false;
    }
    long[] past = second.past();
    if (first.node() == second.node()
        || (first.node() < past.length && past[first.node()] >= first.order())) {
      return true;
    }
    Unknown doubt =
        requireNonNull(causality).mayMissEdgesFrom(first) ? UNPAIRED : holes.between(first, second);
    return doubt != null ? doubt : false;
  }

  public static Unknown unobserved(Object name) {
    return new Unknown(name + " is not an observed node: it has no agent, or its trace is missing");
  }
}
