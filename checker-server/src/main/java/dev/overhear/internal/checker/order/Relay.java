package dev.overhear.internal.checker.order;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.relay.Sieve;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The trace of one other checker, as its parcels come in. It says where that trace has been missed.
 */
final class Relay implements Promiser, Serializable {
  /** Long enough for that checker to be restarted, and to read its recording. */
  static final long PATIENCE_US = 60_000_000;

  private static final class Node implements Serializable {
    NodeQueue queue;
    long lastClock;
    boolean running;

    /** Whether the hole is the other checker's own, or is one that only its roster can close. */
    boolean inHole;

    long late;

    /**
     * A mark shares its clock, so it may be taken twice. That matters only where it has a count.
     */
    @Nullable Mark lastLoss;

    Node(NodeQueue queue, long lastClock) {
      this.queue = queue;
      this.lastClock = lastClock;
    }
  }

  Feed.State state = Feed.State.LIVE;
  long promisedClock = Mark.BEGINNING;
  long timeUs;

  /** When it last moved on, or {@link Mark#BEGINNING} if its wait has yet to start. */
  long heardUs = Mark.BEGINNING;

  private final Sequencer sequencer;
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final long knownClock;
  private long toClock;
  private boolean catchingUp = true;
  private boolean wasSetAside;
  private boolean needsRoster;

  /** What lies up to the clock and the time is known already. */
  Relay(Sequencer sequencer, long clock, long timeUs) {
    this.sequencer = sequencer;
    knownClock = clock;
    toClock = clock;
    this.timeUs = timeUs;
    needsRoster = clock != Parcel.START;
  }

  void accept(Parcel parcel) {
    Parcel.Span span = parcel.span();
    if (span.toClock() < toClock && span.floorUs() <= timeUs) {
      return;
    }
    List<TraceEntry> entries = parcel.entries();
    catchingUp |= state != Feed.State.LIVE;
    state = Feed.State.LIVE;
    heardUs = Mark.BEGINNING;

    if (span.fromClock() > toClock || isAnotherTrace(span, entries)) {
      missSome(parcel.source());
      toClock = span.fromClock();
    }
    entries.forEach(this::add);
    toClock = Math.max(toClock, span.toClock());
    promisedClock = Math.max(promisedClock, span.promisedClock());
    timeUs = Math.max(timeUs, span.floorUs());
    if (catchingUp && !isLate(promisedClock, timeUs)) {
      catchUp(promisedClock, timeUs);
    }
    if (!catchingUp && !parcel.roster().isEmpty()) {
      follow(parcel.roster());
    }
    if (span.ended()) {
      nodes.values().forEach(this::markLate);
      state = Feed.State.ENDED;
    }
  }

  @Override
  public long promisedClock() {
    return promisedClock;
  }

  @Override
  public long timeUs() {
    return timeUs;
  }

  /** Stops waiting for it. What it then brings too late counts as lost. */
  @Override
  public void setAside() {
    if (state == Feed.State.LIVE) {
      running().forEach(node -> mark(node, Mark.Cause.SILENT, promisedClock, timeUs));
      state = Feed.State.SILENT;
      wasSetAside = true;
    }
  }

  /** Whether the checker has started again without some or all of what it had sent. */
  private boolean isAnotherTrace(Parcel.Span span, List<TraceEntry> entries) {
    boolean afresh =
        span.fromClock() == Parcel.START
            && toClock != Parcel.START
            && entries.stream()
                .noneMatch(entry -> entry instanceof TraceEvent && entry.clock() <= toClock);
    return span.floorUs() > timeUs && (afresh || span.toClock() < toClock);
  }

  private void add(TraceEntry entry) {
    Node node =
        entry.clock() < toClock
            ? null
            : nodeOf(
                entry.node(),
                entry.clock(),
                entry instanceof TraceEvent event && event.kind() == Event.Kind.STARTED);
    if (node == null || (entry instanceof TraceEvent && entry.clock() <= node.lastClock)) {
      return;
    } else if (catchingUp && !isLate(entry.clock(), entry.time())) {
      catchUp(entry.clock() - 1, entry.time());
    }
    if (entry instanceof TraceEvent event) {
      addEvent(node, event);
    } else if (entry instanceof Mark mark && !mark.equals(node.lastLoss)) {
      node.lastLoss = mark.count() > 0 ? mark : node.lastLoss;
      node.inHole = mark.cause().opensHole() || (node.inHole && mark.cause() != Mark.Cause.HEARD);
      node.running &= mark.cause() != Mark.Cause.GONE;
      markLate(node);
      // Only the other checker's recording has the events that came late.
      enqueue(
          node,
          new Mark(
              mark.node(),
              mark.clock(),
              mark.time(),
              mark.cause() == Mark.Cause.LATE ? Mark.Cause.LOST : mark.cause(),
              mark.count()));
    }
  }

  private void addEvent(Node node, TraceEvent event) {
    boolean unannounced = !node.running && event.kind() != Event.Kind.STARTED;
    boolean wasRunning = node.running;
    node.lastClock = event.clock();
    node.running = event.kind() != Event.Kind.STOPPED;
    node.inHole = false;
    if (catchingUp && wasRunning && node.running && event.kind() != Event.Kind.STARTED) {
      node.late++;
      return;
    }
    markLate(node);
    TraceEvent kept = unannounced && catchingUp && node.running ? Sieve.linkOf(event) : event;
    if (unannounced) {
      mark(node, Mark.Cause.UNOBSERVED, event.clock() - 1, event.time());
    }
    Pending pending =
        new PendingRelayed(
            kept,
            Math.max(event.time(), sequencer.floorUs),
            node.queue,
            sequencer.relays.crossings);
    sequencer.pendingBytes += pending.bytes();
    sequencer.enqueue(node.queue, pending);
  }

  /**
   * A node belongs to a checker until it starts under another. Returns null for an entry from after
   * that.
   */
  private @Nullable Node nodeOf(String name, long clock, boolean starting) {
    NodeQueue current = sequencer.declare(name);
    if (current.owner == null || (starting && !isOurs(current, clock))) {
      current = current.owner == null ? current : sequencer.move(name);
      current.owner = this;
      current.ownedFromClock = clock;
    } else if (!isOurs(current, clock)) {
      return null;
    }
    Node node = nodes.computeIfAbsent(name, key -> new Node(new NodeQueue(name), knownClock));
    if (equals(current.owner)) {
      node.queue = current;
    } else if (node.queue.owner == null) {
      node.queue.owner = this;
      sequencer.relays.formerQueues.add(node.queue);
    }
    return node;
  }

  private boolean isOurs(NodeQueue current, long clock) {
    return equals(current.owner) || clock < current.ownedFromClock;
  }

  private boolean isLate(long clock, long atUs) {
    return clock < sequencer.releasedClock || atUs < sequencer.floorUs;
  }

  private void catchUp(long clock, long atUs) {
    for (Node node : running()) {
      boolean inOurHole = wasSetAside || node.late > 0;
      markLate(node);
      if (inOurHole && !node.inHole) {
        mark(node, Mark.Cause.HEARD, clock, atUs);
      }
    }
    catchingUp = false;
    wasSetAside = false;
  }

  /**
   * Nodes may have come and gone in the gap. A node in the checker's own name stands for those that
   * were never heard of.
   */
  private void missSome(String source) {
    Node unheard = requireNonNull(nodeOf("the other nodes of " + source, Long.MAX_VALUE, false));
    for (Node node : owned().toList()) {
      mark(
          node,
          node.equals(unheard) ? Mark.Cause.UNOBSERVED : Mark.Cause.LOST,
          promisedClock,
          timeUs);
      node.inHole = true;
    }
    mark(unheard, Mark.Cause.GONE, promisedClock, timeUs);
    needsRoster = true;
  }

  private void follow(List<Parcel.Node> roster) {
    for (Parcel.Node listed : roster) {
      sequencer.relays.events.merge(listed.name(), listed.events(), Math::max);
      Node node = needsRoster && listed.watched() ? nodeOf(listed.name(), toClock, false) : null;
      if (node != null && !node.running) {
        addEvent(node, TraceEvent.standIn(listed.name(), listed.role(), toClock, timeUs));
        mark(node, Mark.Cause.UNOBSERVED, toClock, timeUs);
      } else if (node != null && node.inHole) {
        mark(node, Mark.Cause.HEARD, toClock, timeUs);
        node.inHole = false;
      }
    }
    for (Node stopped :
        needsRoster
            ? owned().filter(node -> !node.running && node.inHole).toList()
            : List.<Node>of()) {
      mark(stopped, Mark.Cause.HEARD, toClock, timeUs);
      stopped.inHole = false;
    }
    needsRoster = false;
  }

  private Stream<Node> owned() {
    return nodes.values().stream()
        .filter(
            node ->
                equals(node.queue.owner)
                    && isOurs(sequencer.declare(node.queue.node), promisedClock));
  }

  private List<Node> running() {
    return owned().filter(node -> node.running).toList();
  }

  private void markLate(Node node) {
    if (node.late > 0) {
      enqueue(node, new Mark(node.queue.node, promisedClock, timeUs, Mark.Cause.LOST, node.late));
      node.late = 0;
    }
  }

  private void mark(Node node, Mark.Cause cause, long clock, long atUs) {
    enqueue(node, new Mark(node.queue.node, clock, atUs, cause));
  }

  private void enqueue(Node node, Mark mark) {
    sequencer.enqueue(node.queue, new PendingEntry(mark));
  }
}
