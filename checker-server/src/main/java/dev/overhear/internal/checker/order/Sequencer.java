package dev.overhear.internal.checker.order;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.protocol.message.Traffic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Merges the nodes' reports. An event is released once every live node has promised nothing
 * earlier, and time advances only as far as all of them have got, so a slow report never looks like
 * a timeout.
 */
public final class Sequencer {
  private static final int ENTRIES_PER_ADVANCE = 1_024;

  /** Receives that wait for each other's sends can only come from a wrong pairing. */
  private static final int MAX_FRUITLESS_TURNS = 100_000;

  final ConnectionMatcher connections;
  long releasedClock = Long.MIN_VALUE;
  long pendingBytes;

  private final TapAudit taps;
  private final TraceSink sink;
  private final long maxPendingBytes;
  private final Map<String, NodeQueue> queues = new TreeMap<>();
  private final List<Feed> feeds = new ArrayList<>();
  private final PriorityQueue<NodeQueue> heads = new PriorityQueue<>(NodeQueue.IN_ORDER);
  private long floorUs = Long.MIN_VALUE;

  /** With more than the given bytes waiting, the node that holds them up is set aside. */
  public Sequencer(Config config, TraceSink sink, long maxPendingBytes) {
    connections = new ConnectionMatcher(config);
    taps = new TapAudit(config);
    this.sink = sink;
    this.maxPendingBytes = maxPendingBytes;
  }

  public TapAudit taps() {
    return taps;
  }

  /** A node has joined. An earlier feed of the same name must have ended. */
  public Feed start(String node, String role, String network, long clock, long nowUs) {
    sink.declare(node);
    Feed feed =
        new Feed(this, queues.computeIfAbsent(node, NodeQueue::new), role, network, clock, nowUs);
    feeds.add(feed);
    return feed;
  }

  /** Releases all that can be. A node that joins later has a time of at least the given one. */
  public void release(long nowUs) {
    releaseUpTo(nowUs, false);
    if (pendingBytes > maxPendingBytes) {
      live().min(Comparator.comparingLong(feed -> feed.promisedClock)).ifPresent(Feed::setAside);
    }
  }

  /** Whether every node has ended, was set aside, or has reported all up to a time. */
  public boolean hasHeardAllUpTo(long timeUs) {
    return live().allMatch(feed -> feed.timeUs >= timeUs);
  }

  /** The user is about to end the nodes. */
  public void cut() {
    feeds.stream().filter(feed -> feed.state != Feed.State.ENDED).forEach(Feed::cut);
  }

  /**
   * Ends the trace where it is complete for all live nodes, and returns those that had not stopped
   * by then.
   */
  public List<String> finish(long nowUs) {
    releaseUpTo(nowUs, true);
    List<String> running =
        queues.values().stream().filter(queue -> queue.running).map(queue -> queue.node).toList();
    running.forEach(node -> sink.accept(new Mark(node, releasedClock, floorUs, Mark.Cause.END)));
    return running;
  }

  void enqueue(NodeQueue queue, Pending pending) {
    queue.ready.addLast(pending);
    if (queue.ready.size() == 1) {
      schedule(queue, releasedClock);
    }
  }

  private Stream<Feed> live() {
    return feeds.stream().filter(feed -> feed.state == Feed.State.LIVE);
  }

  private void releaseUpTo(long nowUs, boolean finishing) {
    feeds.removeIf(feed -> feed.state == Feed.State.ENDED);
    long promisedClock = live().mapToLong(feed -> feed.promisedClock).min().orElse(Long.MAX_VALUE);
    long promisedUs = Math.min(nowUs, live().mapToLong(feed -> feed.timeUs).min().orElse(nowUs));
    int released;
    do {
      released = 0;
      while (released < ENTRIES_PER_ADVANCE
          && releaseOne(promisedClock, finishing ? Long.MAX_VALUE : promisedUs)) {
        released++;
      }
      long earliestUs =
          heads.stream().mapToLong(queue -> queue.head().timeUs).min().orElse(promisedUs);
      floorUs = Math.max(floorUs, Math.min(promisedUs, earliestUs));
      sink.advance(floorUs);
    } while (released == ENTRIES_PER_ADVANCE);
  }

  private boolean releaseOne(long promisedClock, long promisedUs) {
    for (int turn = 0; !heads.isEmpty() && heads.element().head().clock <= promisedClock; turn++) {
      Pending head = heads.element().head();
      if (head instanceof PendingCall call && !call.isReady(promisedUs)) {
        return false;
      } else if (head instanceof PendingTraffic traffic) {
        if (!isReady(traffic, promisedUs)) {
          return false;
        }
        Send send = traffic.isReceive() && turn < MAX_FRUITLESS_TURNS ? traffic.send : null;
        if (send != null && (send.state == Send.State.PENDING || send.clock >= traffic.clock)) {
          postpone(heads.remove(), send);
          continue;
        }
      }
      releaseHead(heads.remove());
      return true;
    }
    return false;
  }

  /**
   * Pairs a receive with its send. Returns false while a report of the other end may still be on
   * its way.
   */
  private static boolean isReady(PendingTraffic traffic, long promisedUs) {
    if (!traffic.isReceive()) {
      return promisedUs > traffic.end.awaitsPeerUntilUs();
    }
    Send send = traffic.end.sendOf(traffic.traffic);
    traffic.send = send != null && send.state != Send.State.LOST ? send : null;
    // A stamp puts the send below the receive, so its node has promised it by now.
    return send != null
        || (traffic.traffic.is(Traffic.STAMPED) && !traffic.traffic.is(Traffic.AT_END))
        || promisedUs > traffic.timeUs + ConnectionMatcher.SKEW_US;
  }

  /**
   * With no stamp, a receive's clock may not be above its send's. It is raised, and its node's
   * later ones follow.
   */
  private void postpone(NodeQueue queue, Send send) {
    boolean behindOthers = send.state == Send.State.PENDING && !send.origin.queue.ready.isEmpty();
    schedule(
        queue, behindOthers ? Math.max(send.clock, send.origin.queue.head().clock) : send.clock);
  }

  private void releaseHead(NodeQueue queue) {
    pendingBytes -= queue.head().bytes();
    TraceEntry entry = queue.releaseHead();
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
}
