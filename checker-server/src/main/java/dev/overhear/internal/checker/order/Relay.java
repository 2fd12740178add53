package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.relay.Sieve;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The trace of one other checker, as its parcels come in. It says where that trace has been missed.
 */
final class Relay implements Promiser, Serializable {
  /** Long enough for that checker to be restarted, and to read its recording. */
  static final long PATIENCE_US = 60_000_000;

  private static final class Node implements Serializable {
    final NodeQueue queue;
    long lastClock = Parcel.START;
    boolean running;

    /** Whether the hole is the other checker's own, or is one that only its roster can close. */
    boolean inHole;

    long late;

    /**
     * A mark shares its clock, so it may be taken twice. That matters only where it has a count.
     */
    @Nullable Mark lastLoss;

    Node(NodeQueue queue) {
      this.queue = queue;
    }
  }

  Feed.State state = Feed.State.LIVE;
  long promisedClock = Mark.BEGINNING;
  long timeUs = Mark.BEGINNING;

  /** When it last moved on, or {@link Mark#BEGINNING} if its wait has yet to start. */
  long heardUs = Mark.BEGINNING;

  private final Sequencer sequencer;
  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private long toClock = Parcel.START;
  private boolean catchingUp = true;
  private boolean wasSetAside;
  private boolean needsRoster;

  Relay(Sequencer sequencer) {
    this.sequencer = sequencer;
  }

  void accept(Parcel parcel) {
    Parcel.Span span = parcel.span();
    if (span.toClock() < toClock && span.floorUs() <= timeUs) {
      return;
    }
    catchingUp |= state != Feed.State.LIVE;
    state = Feed.State.LIVE;
    heardUs = Mark.BEGINNING;
    boolean afresh = span.fromClock() == Parcel.START && toClock != Parcel.START;
    List<TraceEntry> entries = parcel.entries();
    if (span.fromClock() > toClock
        || (afresh && (entries.isEmpty() || entries.get(0).clock() > toClock))) {
      missSome();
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

  private void add(TraceEntry entry) {
    Node node =
        entry.clock() < toClock
            ? null
            : nodeOf(
                entry.node(),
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
    boolean unannounced = node.lastClock == Parcel.START && event.kind() != Event.Kind.STARTED;
    boolean wasRunning = node.running;
    node.lastClock = event.clock();
    node.running = event.kind() != Event.Kind.STOPPED;
    node.inHole = false;
    if (catchingUp && wasRunning && node.running && event.kind() != Event.Kind.STARTED) {
      node.late++;
      return;
    }
    markLate(node);
    boolean unknown =
        unannounced || (catchingUp && node.running && event.kind() != Event.Kind.STARTED);
    TraceEvent kept = unknown && catchingUp && node.running ? Sieve.linkOf(event) : event;
    if (unknown) {
      mark(node, Mark.Cause.UNOBSERVED, event.clock() - 1, event.time());
    }
    Pending pending =
        new PendingRelayed(
            kept,
            Math.max(event.time(), sequencer.floorUs),
            sequencer.relays.crossings.add(kept, node.queue));
    sequencer.pendingBytes += pending.bytes();
    sequencer.enqueue(node.queue, pending);
  }

  /** A node belongs to the checker that it last started under. Returns null if that is another. */
  private @Nullable Node nodeOf(String name, boolean starting) {
    Node node = nodes.get(name);
    if (node == null) {
      node = new Node(sequencer.declare(name));
      nodes.put(name, node);
    }
    if (node.queue.owner == null || (starting && !node.queue.owner.equals(this))) {
      if (node.queue.running) {
        mark(node, Mark.Cause.TAIL, promisedClock, timeUs);
      }
      node.queue.owner = this;
    }
    return equals(node.queue.owner) ? node : null;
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

  private void missSome() {
    for (Node node : running()) {
      mark(node, Mark.Cause.LOST, promisedClock, timeUs);
      node.inHole = true;
    }
    needsRoster = true;
  }

  private void follow(List<Parcel.Node> roster) {
    for (Parcel.Node listed : roster) {
      sequencer.relays.events.merge(listed.name(), listed.events(), Math::max);
      Node node = needsRoster && listed.watched() ? nodeOf(listed.name(), false) : null;
      if (node != null && !node.running) {
        addEvent(
            node,
            new TraceEvent(
                listed.name(),
                listed.role(),
                TraceEvent.NO_SEQ,
                toClock,
                timeUs,
                Event.Kind.LINK_SENT,
                null,
                null,
                null,
                Fields.NONE,
                null,
                null,
                null));
        mark(node, Mark.Cause.UNOBSERVED, toClock, timeUs);
      } else if (node != null && node.inHole) {
        mark(node, Mark.Cause.HEARD, toClock, timeUs);
        node.inHole = false;
      }
    }
    needsRoster = false;
  }

  private List<Node> running() {
    return nodes.values().stream()
        .filter(node -> node.running && equals(node.queue.owner))
        .toList();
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
