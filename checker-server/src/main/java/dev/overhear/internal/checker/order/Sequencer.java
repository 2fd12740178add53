package dev.overhear.internal.checker.order;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.Presence;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Merges the nodes' reports. An event is released once every live node has promised nothing
 * earlier, and time advances only as far as all of them have got, so a slow report never looks like
 * a timeout.
 */
public final class Sequencer implements Serializable {
  private static final int ENTRIES_PER_ADVANCE = 1_024;
  private static final long MAX_FINAL_LAG_US = 2_000_000;

  /** Receives that wait for each other's sends can only come from a wrong pairing. */
  private static final int MAX_FRUITLESS_TURNS = 100_000;

  final ConnectionMatcher connections;
  final HoleWatch holes = new HoleWatch();
  long releasedClock = Long.MIN_VALUE;
  long pendingBytes;
  long floorUs = Long.MIN_VALUE;
  final Relays relays = new Relays(this);

  /** What the ids of its own messages start with. */
  String prefix = "";

  private final Slicer slicer = new Slicer();
  private final TapAudit taps;
  private final TraceSink sink;
  private final long maxPendingBytes;
  private final Map<String, NodeQueue> queues = new LinkedHashMap<>();
  private final List<Feed> feeds = new ArrayList<>();
  private final Promises promises = new Promises(feeds, relays);

  /** Not saved: a heap cannot be rebuilt while its elements are half read. */
  private transient PriorityQueue<NodeQueue> heads = new PriorityQueue<>();

  private long entries;

  /** With more than the given bytes waiting, the node that holds them up is set aside. */
  public Sequencer(Config config, TraceSink sink, long maxPendingBytes) {
    connections = new ConnectionMatcher(config);
    taps = new TapAudit(config);
    this.sink = sink;
    this.maxPendingBytes = maxPendingBytes;
  }

  /**
   * What it uses but does not own, in an order that depends on the config alone. A saved state
   * leaves these out.
   */
  public List<Object> fixtures() {
    return Stream.of(Stream.<Object>of(sink), connections.fixtures(), taps.fixtures())
        .flatMap(part -> part)
        .toList();
  }

  /** To be called on one that has been restored. */
  public void reindex() {
    heads =
        new PriorityQueue<>(
            Stream.concat(queues.values().stream(), relays.formerQueues.stream())
                .filter(queue -> !queue.ready.isEmpty())
                .toList());
    feeds.forEach(Feed::reindex);
  }

  /** How many directions of connections have carried no stamps. */
  public Map<Unstamped, Long> unstamped() {
    return new EnumMap<>(connections.unstamped);
  }

  /** An estimate of the heap that waiting events take. */
  public long pendingBytes() {
    return pendingBytes;
  }

  /** How many entries it has given its sink. */
  public long entries() {
    return entries;
  }

  public Relays relays() {
    return relays;
  }

  public TapAudit taps() {
    return taps;
  }

  /** A node has joined. An earlier feed of the same name must have ended. */
  public Feed start(String node, String role, String network, long clock, long nowUs) {
    NodeQueue queue = declare(node);
    queue.prefix = prefix;
    connections.foreignNodes.remove(node);
    Feed feed = new Feed(this, queue, role, network, clock, nowUs);
    feeds.add(feed);
    return feed;
  }

  /** Releases all that can be. A node that joins later has a time of at least the given one. */
  public void release(long nowUs) {
    relays.setAsideTheSilent(nowUs);
    releaseUpTo(nowUs, false);
    if (pendingBytes > maxPendingBytes) {
      promises
          .live()
          .min(Comparator.comparingLong(Promiser::promisedClock))
          .ifPresent(Promiser::setAside);
    }
  }

  /** Whether every node has ended, was set aside, or has reported all up to a time. */
  public boolean hasHeardAllUpTo(long timeUs) {
    return promises.live().allMatch(feed -> feed.timeUs() > timeUs + ConnectionMatcher.SKEW_US);
  }

  /** The user is ending the nodes. A Ctrl-C may have ended some already. */
  public void cut() {
    List<Feed> running = feeds.stream().filter(feed -> feed.state != Feed.State.ENDED).toList();
    running.forEach(Feed::cut);
    Set<NodeQueue> marked = running.stream().map(feed -> feed.queue).collect(Collectors.toSet());
    long heardUs = promises.live().mapToLong(Promiser::timeUs).min().orElse(floorUs);
    for (NodeQueue queue : queues.values()) {
      if (queue.equals(queue.owner) && !marked.contains(queue)) {
        enqueue(
            queue,
            new PendingEntry(
                new Mark(queue.node, Math.max(0, releasedClock), heardUs, Mark.Cause.END)));
      }
    }
  }

  /**
   * Ends the trace where it is complete for all live nodes, and returns those that had not stopped
   * by then.
   */
  public List<String> finish(long nowUs) {
    relays.setAsideThoseBefore(nowUs - MAX_FINAL_LAG_US);
    feeds.forEach(Feed::emptyBacklog);
    releaseUpTo(nowUs, true);
    List<String> running =
        queues.values().stream()
            .filter(queue -> queue.running)
            .map(queue -> queue.node)
            .sorted()
            .toList();
    markAll(running, Mark.Cause.END);
    return running;
  }

  public Set<String> names() {
    return queues.keySet();
  }

  /** Goes on after {@link #finish}. */
  void resume(List<String> unfinished) {
    markAll(unfinished, Mark.Cause.RESUMED);
    relays.waitAfresh();
  }

  /**
   * Goes on after a trace of which nothing else is known. What its nodes have done since is
   * unknown.
   */
  void succeed(Presence earlier) {
    earlier.names().forEach(node -> queues.put(node, new NodeQueue(node)));
    if (!earlier.names().isEmpty()) {
      relays.recordedClock = earlier.clock();
      relays.recordedUs = earlier.timeUs();
    }
    releasedClock = earlier.clock();
    floorUs = earlier.timeUs();
    // Connections are numbered from here, which no count of the earlier ones can have reached.
    connections.lastNumber = earlier.names().isEmpty() ? 0 : earlier.clock();
    markAll(earlier.running(), Mark.Cause.LOST);
    earlier.running().forEach(node -> holes.open(requireNonNull(queues.get(node))));
    markAll(earlier.running(), Mark.Cause.RESUMED);
  }

  private void markAll(List<String> nodes, Mark.Cause cause) {
    nodes.forEach(node -> sink.accept(new Mark(node, releasedClock, floorUs, cause)));
    entries += nodes.size();
  }

  /**
   * Gives a node a new queue, since entries from the checker that it was under may be yet to come.
   */
  NodeQueue move(String node) {
    relays.formerQueues.add(requireNonNull(queues.remove(node)));
    return declare(node);
  }

  NodeQueue declare(String node) {
    NodeQueue known = queues.get(node);
    if (known != null && known.owner != null) {
      return known;
    }
    sink.declare(node);
    return queues.computeIfAbsent(node, NodeQueue::new);
  }

  void enqueue(NodeQueue queue, Pending pending) {
    holes.enqueued(queue, pending);
    queue.ready.addLast(pending);
    if (queue.ready.size() == 1) {
      schedule(queue, releasedClock);
    }
  }

  private void releaseUpTo(long nowUs, boolean finishing) {
    feeds.removeIf(feed -> feed.state == Feed.State.ENDED);
    long promisedClock = promises.clock();
    long before;
    do {
      before = promisedClock;
      slicer.feedAbove(before, feeds);
      promisedClock = promises.clock();
      releasePromised(promisedClock, promises.timeUs(nowUs), finishing);
    } while (promisedClock > before);
  }

  private void releasePromised(long promisedClock, long promisedUs, boolean finishing) {
    long heardUs = finishing && promisedClock == Long.MAX_VALUE ? Long.MAX_VALUE : promisedUs;
    int released;
    do {
      released = 0;
      while (released < ENTRIES_PER_ADVANCE && releaseOne(promisedClock, heardUs, finishing)) {
        released++;
      }
      long earliestUs = promisedUs;
      for (NodeQueue queue : heads) {
        earliestUs = Math.min(earliestUs, queue.head().timeUs);
      }
      floorUs = Math.max(floorUs, earliestUs);
      sink.advance(floorUs);
    } while (released == ENTRIES_PER_ADVANCE);
  }

  private boolean releaseOne(long promisedClock, long promisedUs, boolean finishing) {
    for (int turn = 0; !heads.isEmpty() && heads.element().head().clock <= promisedClock; turn++) {
      Pending head = heads.element().head();
      if (!head.isReady(promisedUs, finishing)) {
        return false;
      }
      boolean postponed =
          turn < MAX_FRUITLESS_TURNS
              && (head instanceof PendingTraffic traffic
                  ? traffic.isReceive() && postpone(traffic)
                  : head instanceof PendingRelayed relayed && postpone(relayed));
      if (!postponed) {
        releaseHead(heads.remove());
        return true;
      }
    }
    return false;
  }

  /**
   * With no stamp, a receive's clock may not be above its send's. It is raised, and its node's
   * later ones follow.
   */
  private boolean postpone(PendingTraffic receive) {
    Send send = receive.send;
    if (send != null && (send.state == Send.State.PENDING || send.clock >= receive.clock)) {
      boolean behindOthers = send.state == Send.State.PENDING && !send.origin.queue.ready.isEmpty();
      receive.end.queue.waitsFor = send.origin.queue;
      schedule(
          heads.remove(),
          behindOthers ? Math.max(send.clock, send.origin.queue.head().clock) : send.clock);
      return true;
    }
    NodeQueue hiding = send == null ? holes.hiding(receive) : null;
    if (hiding != null) {
      receive.end.queue.waitsFor = hiding;
      schedule(heads.remove(), hiding.head().clock);
    }
    return hiding != null;
  }

  /** Its own checker may have raised a send above the stamp that its receive got. */
  private boolean postpone(PendingRelayed receive) {
    Crossings.Sent sent = receive.awaited == null ? null : receive.sent;
    boolean early = sent != null && (!sent.released || sent.clock >= receive.clock);
    if (sent != null && early) {
      schedule(
          heads.remove(),
          sent.released || sent.queue.ready.isEmpty()
              ? sent.clock
              : Math.max(sent.clock, sent.queue.head().clock));
    }
    return early;
  }

  private void releaseHead(NodeQueue queue) {
    pendingBytes -= queue.head().bytes();
    for (TraceEntry late : queue.head().late()) {
      sink.late(late);
      entries++;
    }
    Pending head = queue.head();
    TraceEntry entry = queue.releaseHead();
    if (head instanceof PendingTraffic && !relays.isEmpty()) {
      entry = relays.crossings.pass((TraceEvent) entry, queue);
    }
    holes.released(queue, head, entry);
    entries++;
    releasedClock = entry.clock();
    if (!queue.ready.isEmpty()) {
      schedule(queue, Long.MIN_VALUE);
    }
    sink.accept(entry);
  }

  private void schedule(NodeQueue queue, long above) {
    queue.raiseHead(above);
    heads.add(queue);
  }

  /** A peer has this name. If none of its reports has come, it may end before any does. */
  void recall(String node) {
    if (!queues.containsKey(node) && !connections.foreignNodes.contains(node)) {
      expectLate(node);
    }
  }

  /**
   * A node that was already running is about to start. Events that it has caused at others may come
   * before that start.
   */
  void expectLate(String node) {
    Mark.Cause cause = queues.containsKey(node) ? Mark.Cause.LOST : Mark.Cause.UNOBSERVED;
    enqueue(
        queues.computeIfAbsent(node, NodeQueue::new),
        new PendingEntry(new Mark(node, Math.max(0, releasedClock), Math.max(0, floorUs), cause)));
  }
}
