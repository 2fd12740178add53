package dev.overhear.internal.agent.fault;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.protocol.message.FaultAction;
import dev.overhear.internal.protocol.message.FaultRule;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToAgent;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rules for what this node sends to one peer on one channel. A decision depends on the seed,
 * the rule, those three names, and how many messages matched before. So it is the same in every
 * run, whatever the ports and the timing.
 */
public final class Link {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  /** What is to be decided on. */
  interface Subject {
    /** Why these bytes are not known to be one whole message, or null if they are. */
    @Nullable String whyNoMessage();

    byte[] bytes();

    /**
     * A byte whose lowest bit can flip with the framing intact, picked by a random number; or -1.
     */
    int corruptible(long random);
  }

  /** One rule's progress. Connections to the same peer share it. */
  static final class Tally {
    long matched;
    long inWindow;
    long fired;
  }

  private record Armed(FaultRule rule, Tally tally, long salt, String contains) {}

  private final Injector injector;
  private final ToAgent.Faults plan;
  private final Party peer;
  private final int channel;
  private final List<Armed> rules = new ArrayList<>();
  private final List<FaultRule> partitions = new ArrayList<>();

  Link(Injector injector, ToAgent.Faults plan, Party self, Party peer, int channel) {
    this.injector = injector;
    this.plan = plan;
    this.peer = peer;
    this.channel = channel;
    for (FaultRule rule : plan.rules()) {
      if (rule.probability() == 0 || rule.timed() || !rule.links().include(self, peer, channel)) {
        continue;
      }
      if (rule.action() == FaultAction.PARTITION) {
        partitions.add(rule);
      } else {
        long salt =
            mix(
                mix(
                    mix(mix(mix(0, plan.seed()), rule.id()), self.node().hashCode()),
                    peer.node().hashCode()),
                channel);
        rules.add(
            new Armed(
                rule,
                injector.tallyOf(rule, peer, channel),
                salt,
                asLatin1(rule.contains().getBytes(UTF_8))));
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // It is asked at each write, and a plan is never changed.
  boolean isFor(ToAgent.Faults otherPlan, Party otherPeer, int otherChannel) {
    return plan == otherPlan && peer.node().equals(otherPeer.node()) && channel == otherChannel;
  }

  /** Whether a rule may yet pick one of its messages, which must then be seen whole. */
  boolean picksMessages(long nowUs) {
    for (Armed armed : rules) {
      FaultRule rule = armed.rule();
      synchronized (armed.tally()) {
        if (nowUs < rule.window().toUs()
            && armed.tally().fired < rule.count()
            && (rule.nth() == 0 || armed.tally().inWindow < rule.nth())) {
          return true;
        }
      }
    }
    return false;
  }

  /** The partition that cuts it, if there is one. */
  @Nullable FaultRule cutBy(long nowUs) {
    for (FaultRule rule : partitions) {
      if (rule.isInForce(nowUs)) {
        return rule;
      }
    }
    return null;
  }

  /**
   * A partition wins, and then the first rule that picks the message. Each rule counts it all the
   * same.
   */
  @Nullable Fault decide(Subject subject, long nowUs) {
    FaultRule partition = cutBy(nowUs);
    Fault chosen = partition == null ? null : new Fault(partition, 0);
    for (Armed armed : rules) {
      if (matches(armed, subject)) {
        synchronized (armed.tally()) {
          long random = mix(armed.salt(), ++armed.tally().matched);
          if (picks(armed, random, nowUs) && chosen == null) {
            chosen = faultOf(armed.rule(), mix(random, 1) >>> 1, subject);
            armed.tally().fired += chosen == null ? 0 : 1;
          }
        }
      }
    }
    return chosen;
  }

  /** A fault that was decided on could not be applied, so it does not count. */
  void takeBack(Fault fault) {
    for (Armed armed : rules) {
      synchronized (armed.tally()) {
        armed.tally().fired -= armed.rule().id() == fault.rule().id() ? 1 : 0;
      }
    }
  }

  private boolean matches(Armed armed, Subject subject) {
    String reason = subject.whyNoMessage();
    if (reason != null && (armed.rule().action().needsMessages() || !armed.contains().isEmpty())) {
      injector.complain(armed.rule(), reason);
      return false;
    }
    return armed.contains().isEmpty() || asLatin1(subject.bytes()).contains(armed.contains());
  }

  private static boolean picks(Armed armed, long random, long nowUs) {
    FaultRule rule = armed.rule();
    if (!rule.isInForce(nowUs)) {
      return false;
    }
    long place = ++armed.tally().inWindow;
    return armed.tally().fired < rule.count()
        && (rule.nth() == 0 || place == rule.nth())
        && (random >>> 11) * 0x1p-53 < rule.probability();
  }

  private static @Nullable Fault faultOf(FaultRule rule, long random, Subject subject) {
    long detail =
        rule.action() == FaultAction.CORRUPT
            ? subject.corruptible(random)
            : rule.by().fromUs() + random % (rule.by().toUs() - rule.by().fromUs() + 1);
    return detail < 0 ? null : new Fault(rule, detail);
  }

  /** One character for each byte, so that a search for text is one for bytes. */
  private static String asLatin1(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  /** SplitMix64's finalizer. Seeds must mean the same in every release, so this never changes. */
  private static long mix(long state, long value) {
    long bits = state + (value + 1) * GOLDEN_RATIO;
    bits = (bits ^ bits >>> 30) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ bits >>> 27) * 0x94d049bb133111ebL;
    return bits ^ bits >>> 31;
  }
}
