package dev.overhear.internal.checker.order;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The reports of one agent. Its events wait here, unsorted, until it promises that none is earlier.
 */
public final class Feed implements Promiser, Serializable {
  private static final int MAX_CONNECTIONS = 200_000;

  enum State {
    LIVE,
    /** Set aside: the order no longer waits for it. */
    SILENT,
    ENDED
  }

  final String role;
  final NodeQueue queue;
  final Backlog backlog;
  State state = State.LIVE;
  long promisedClock;
  long timeUs;

  private final Sequencer sequencer;

  private final String network;
  private final PriorityQueue<PendingReport> unsorted = new PriorityQueue<>();
  private final Map<Long, Origin> ends = new LinkedHashMap<>();

  private final Calls calls;

  /** Events that came after their turn, and have no mark yet. */
  private final List<PendingReport> overdue = new ArrayList<>();

  private long seq = 1;
  private long late;
  private boolean inHole;
  private boolean regainsSight;
  private boolean catchingUp;

  Feed(Sequencer sequencer, NodeQueue queue, String role, String network, long clock, long timeUs) {
    this.sequencer = sequencer;
    this.queue = queue;
    this.role = role;
    this.network = network;
    backlog = new Backlog(this, sequencer);
    calls = new Calls(queue.node, role, sequencer.taps(), ends);
    promisedClock = clock;
    this.timeUs = timeUs;
    queue.owner = queue;
    queue.ownedFromClock = clock;
    sequencer.enqueue(queue, new PendingEntry(TraceEvent.started(queue.node, role, clock, timeUs)));
  }

  public void accept(ToChecker message) {
    emptyBacklog();
    take(message);
  }

  /**
   * Whether no mark is waiting for its next promise. Only then may its reports wait in the backlog.
   */
  boolean isSteady() {
    return state == State.LIVE && !catchingUp && !inHole && !regainsSight && late == 0;
  }

  void emptyBacklog() {
    backlog.feedUpTo(Long.MAX_VALUE);
  }

  /** A part of a promise that is still in the backlog. */
  void promiseSoFar(long clock) {
    sortOut(clock);
    promisedClock = Math.max(promisedClock, clock);
    markLate();
  }

  /** Takes the next report, with none before it in the backlog. */
  void take(ToChecker message) {
    if (state == State.ENDED) {
      return;
    }
    catchingUp |= state == State.SILENT;
    state = State.LIVE;
    if (message instanceof Traffic traffic) {
      add(traffic);
    } else if (message instanceof ToChecker.Progress progress) {
      promise(progress.clock(), progress.timeUs());
    } else if (message instanceof ToChecker.Blind blind) {
      // The mark would lie at the last promise, which is early enough for a start but too early for
      // an end.
      regainsSight = blind.reason().isEmpty();
      if (!regainsSight) {
        mark(Mark.Cause.BLIND, 0);
      }
    } else if (message instanceof ToChecker.Lost lost) {
      lose(lost);
    } else if (message instanceof ToChecker.Goodbye goodbye) {
      promise(goodbye.clock() - 1, goodbye.timeUs());
      // A death is otherwise taken to leave a tail.
      if (!goodbye.clean()) {
        mark(Mark.Cause.HEARD, 0);
      }
      stop(goodbye.clock(), goodbye.timeUs(), goodbye.clean());
    } else if (message instanceof ToChecker.Woven woven) {
      sequencer.taps().woven(woven);
    } else {
      describeSocket(message);
    }
  }

  /** The node had used sockets before it joined. */
  public void joinedLate() {
    mark(Mark.Cause.UNOBSERVED, 0);
  }

  @Override
  public long promisedClock() {
    return promisedClock;
  }

  @Override
  public long timeUs() {
    return timeUs;
  }

  /** Stops waiting for this node. What it reports too late counts as lost. */
  @Override
  public void setAside() {
    if (state == State.LIVE) {
      emptyBacklog();
      giveUpWaiting(Mark.Cause.SILENT);
      state = State.SILENT;
    }
  }

  /** The process is known to be gone, with no goodbye. */
  public void died(long clock, long nowUs) {
    if (state != State.ENDED) {
      emptyBacklog();
      giveUpWaiting(Mark.Cause.TAIL);
      stop(clock, nowUs, false);
    }
  }

  /** The user is ending the run, so what the node then fails to do is not its fault. */
  void cut() {
    emptyBacklog();
    mark(Mark.Cause.END, 0);
  }

  /** Whether another node's reports have been missing at some time since the given one. */
  boolean othersMissedSince(long sinceUs) {
    return sequencer.holes.missedSince(sinceUs, queue);
  }

  ConnectionMatcher connections() {
    return sequencer.connections;
  }

  void reindex() {
    List<PendingReport> all = List.copyOf(unsorted);
    unsorted.clear();
    unsorted.addAll(all);
  }

  private void describeSocket(ToChecker message) {
    if (message instanceof ToChecker.Opened opened) {
      ConnectionEnd end = sequencer.connections.open(queue, network, opened);

      Bounded.put(ends, opened.socket(), end, MAX_CONNECTIONS);
    } else if (message instanceof ToChecker.Bound bound) {
      Bounded.put(
          ends, bound.socket(), sequencer.connections.bind(queue, network, bound), MAX_CONNECTIONS);
    } else if (message instanceof ToChecker.Linked linked
        && ends.get(linked.socket()) instanceof ConnectionEnd end) {
      sequencer.connections.link(end, linked, timeUs);
    } else if (message instanceof ToChecker.Closed closed && ends.containsKey(closed.socket())) {
      Origin end = requireNonNull(ends.remove(closed.socket()));
      sequencer.connections.close(end, closed.timeUs());
      calls.closed(closed.socket(), end);
    } else if (message instanceof ToChecker.Carried carried) {
      calls.carried(carried);
    } else if (message instanceof ToChecker.Placed placed
        && ends.get(placed.socket()) instanceof ConnectionEnd end) {
      end.placed(placed);
    } else if (message instanceof ToChecker.Named named
        && ends.get(named.socket()) instanceof ConnectionEnd end) {
      end.named(named.peer(), timeUs);
      if (!named.peer().isEmpty()) {
        sequencer.recall(named.peer());
      }
    }
  }

  private void add(Traffic traffic) {
    PendingReport pending = pendingOf(traffic);
    if (pending == null) {
      late++;
      return;
    }
    sequencer.pendingBytes += pending.bytes();
    unsorted.add(pending);
  }

  /** Returns null for a report of a socket or a tap that is not known. */
  private @Nullable PendingReport pendingOf(Traffic traffic) {
    if (traffic.is(Traffic.TAPPED)) {
      return sequencer.taps().knows(traffic.span()) ? calls.pending(traffic) : null;
    }
    Origin end = ends.get(traffic.socket());
    if (traffic.is(Traffic.FAULT)) {
      return faultOf(traffic, end == null ? null : end.lastSend);
    } else if (traffic.is(Traffic.PLAINTEXT) && end instanceof ConnectionEnd encrypted) {
      end = sequencer.connections.plaintextOf(encrypted);
    }
    return end == null || (end instanceof DatagramEnd) != traffic.is(Traffic.DATAGRAM)
        ? null
        : new PendingTraffic(this, traffic, end);
  }

  private PendingFault faultOf(Traffic fault, @Nullable PendingTraffic last) {
    boolean hit = last != null && last.traffic.clock() == fault.end();
    if (last != null && hit) {
      last.end.hit(fault, last.traffic, requireNonNull(last.send));
    }
    return new PendingFault(queue.node, role, fault, hit ? last : null);
  }

  private void promise(long clock, long newTimeUs) {
    sortOut(clock);
    promisedClock = Math.max(promisedClock, clock);
    timeUs = Math.max(timeUs, newTimeUs);
    if (regainsSight) {
      mark(Mark.Cause.SIGHTED, 0);
      regainsSight = false;
    }
    catchingUp &= promisedClock < sequencer.releasedClock;
    markLate();
    if (!catchingUp && inHole) {
      mark(Mark.Cause.HEARD, 0);
      inHole = false;
    }
  }

  private void lose(ToChecker.Lost lost) {
    sortOut(lost.afterClock());
    // Events of other threads that slipped in beside the first drop would seem to end the hole.
    while (!unsorted.isEmpty()) {
      discard(unsorted.remove());
    }
    late += lost.count();
    markLate();
  }

  /** Moves the events up to a clock into the node's queue. */
  private void sortOut(long clock) {
    while (!unsorted.isEmpty() && unsorted.element().clock <= clock) {
      PendingReport next = unsorted.remove();
      if (catchingUp && next.clock <= sequencer.releasedClock) {
        overdue.add(next);
        next.discard();
        continue;
      }
      if (inHole && late == 0 && overdue.isEmpty()) {
        mark(Mark.Cause.HEARD, 0);
      }
      markLate();
      inHole = false;
      next.seq = ++seq;
      promisedClock = Math.max(promisedClock, next.clock);
      timeUs = Math.max(timeUs, next.timeUs);
      next.timeUs = timeUs;
      sequencer.enqueue(queue, next);
    }
  }

  /** Events beyond the last promise are real, but others may be missing between them. */
  private void giveUpWaiting(Mark.Cause cause) {
    markLate();
    mark(cause, 0);
    while (!unsorted.isEmpty()) {
      inHole = false;
      sortOut(unsorted.element().clock);
      markLate();
      mark(cause, 0);
    }
    inHole = true;
  }

  private void discard(PendingReport pending) {
    pending.discard();
    sequencer.pendingBytes -= pending.bytes();
    late++;
  }

  private void markLate() {
    if (!overdue.isEmpty() && late == 0 && overdue.stream().allMatch(PendingReport::fitsInLater)) {
      overdue.forEach(event -> event.seq = ++seq);
      sequencer.enqueue(queue, new PendingLate(queue, List.copyOf(overdue), promisedClock, timeUs));
      inHole = true;
    } else {
      overdue.forEach(this::discard);
    }
    overdue.clear();
    if (late > 0) {
      mark(Mark.Cause.LOST, late);
      seq += late;
      late = 0;
      inHole = true;
    }
  }

  private void mark(Mark.Cause cause, long count) {
    sequencer.enqueue(
        queue, new PendingEntry(new Mark(queue.node, promisedClock, timeUs, cause, count)));
  }

  private void stop(long clock, long nowUs, boolean clean) {
    markLate();
    long last = ++seq;
    sequencer.enqueue(
        queue,
        new PendingEntry(
            TraceEvent.stopped(queue.node, role, last, clock, Math.max(timeUs, nowUs), clean)));
    ends.values().forEach(end -> sequencer.connections.close(end, nowUs));
    ends.clear();
    state = State.ENDED;
  }
}
