package dev.overhear.internal.agent.fault;

import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.agent.stream.StreamObserver;
import dev.overhear.internal.protocol.message.FaultRule;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The fault rules that are in force at this node, and how far each has got on each link. */
public final class Injector {
  private static final int MAX_TALLIES = 65_536;

  private record TallyKey(int rule, String peer, int channel) {}

  final Node node;
  final Courier courier;
  private final boolean allowed;
  private final Map<TallyKey, Link.Tally> tallies = new LinkedHashMap<>();
  private final Set<String> complaints = ConcurrentHashMap.newKeySet();
  private final Runnable crash;
  private volatile ToAgent.Faults plan = ToAgent.Faults.NONE;
  private volatile Party self = Party.UNKNOWN;

  /** The crash reports what is left, and halts the JVM. */
  public Injector(Node node, boolean allowed, Runnable crash) {
    this.node = node;
    this.allowed = allowed;
    this.crash = crash;
    courier = new Courier(node);
  }

  public boolean isAllowed() {
    return allowed;
  }

  public boolean isIdle() {
    return plan.rules().isEmpty();
  }

  /** Starts afresh under a checker, whose rules have their own numbers. */
  public synchronized void join(Party named, ToAgent.Faults rules) {
    self = named;
    tallies.clear();
    complaints.clear();
    follow(rules);
  }

  /** Replaces the rules. Those that stay keep their counts. */
  public void follow(ToAgent.Faults rules) {
    plan = allowed ? rules : ToAgent.Faults.NONE;
    for (FaultRule rule : plan.rules()) {
      if (rule.timed() && rule.links().concern(self)) {
        courier.watch(new TimedCrash(rule, rules));
      }
    }
    courier.wake();
  }

  /** The JVM is exiting: delivers what is held back. Delays are waited for, within a bound. */
  public void deliverAll(boolean atOnce) {
    courier.drain(atOnce);
  }

  /**
   * Lets go of the ports of closed UDP sockets, since the host may be about to bind one of them.
   */
  public void releasePorts() {
    courier.releasePorts();
  }

  /** Returns the given link if it is still right, and else a new one. */
  public Link link(@Nullable Link known, Party peer, int channel) {
    ToAgent.Faults current = plan;
    return known != null && known.isFor(current, peer, channel)
        ? known
        : new Link(this, current, self, peer, channel);
  }

  synchronized Link.Tally tallyOf(FaultRule rule, Party peer, int channel) {
    if (tallies.size() >= MAX_TALLIES) {
      tallies.remove(tallies.keySet().iterator().next());
    }
    return tallies.computeIfAbsent(
        new TallyKey(rule.id(), peer.node(), channel), key -> new Link.Tally());
  }

  /** Tells the checker, once, why a rule passes over some traffic. */
  void complain(FaultRule rule, String reason) {
    if (complaints.add(rule.id() + reason)) {
      node.journal().append(new ToChecker.Unfit(rule.id(), reason));
    }
  }

  void crash() {
    crash.run();
  }

  private final class TimedCrash implements Courier.Errand {
    private final FaultRule rule;
    private final ToAgent.Faults from;

    TimedCrash(FaultRule rule, ToAgent.Faults from) {
      this.rule = rule;
      this.from = from;
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Each plan brings its own timers.
    public long advance(long nowUs, boolean exiting) {
      if (plan != from || exiting || nowUs >= rule.window().toUs()) {
        return Courier.DONE;
      } else if (rule.isInForce(nowUs)) {
        node.journal().record(new Fault(rule, 0).entry(0, 0), StreamObserver.NO_STAMP);
        crash();
      }
      return rule.window().fromUs();
    }

    @Override
    public boolean delaysExit() {
      return false;
    }
  }
}
