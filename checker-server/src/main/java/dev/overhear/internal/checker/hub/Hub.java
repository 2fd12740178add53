package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.order.Roll;
import dev.overhear.internal.protocol.link.EndpointId;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.link.Opener;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.Sealer;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.Outgoing;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The checker's end of every agent's stream. One thread drives it, with datagrams and ticks. */
public final class Hub {
  public static final long TICK_MILLIS = 10;

  /** An agent that has left may still repeat its last datagrams, and wants them acknowledged. */
  private static final long LINGER_US = 10_000_000;

  /**
   * A new link must echo a time of ours that is no older, so a recording of an old one cannot be
   * played again.
   */
  private static final long FRESH_US = 60_000_000;

  /** A longer gap between ticks is the checker's own pause, and not held against the agents. */
  private static final long MAX_TICK_US = 50_000;

  private static final int MAX_MEMBERS = 20_000;
  private static final int MAX_DEPARTED = 100_000;
  private static final int MAX_REFUSALS_TOLD = 10;

  /** Why a datagram is dropped. */
  private enum Rejection {
    GARBAGE,
    WRONG_KEY,
    /** Replayed, duplicated, overtaken, or meant for an earlier checker. */
    STALE,
    TOO_MANY_AGENTS
  }

  private final SharedKey key;
  private final Sealer sealer;
  private final Surroundings surroundings;
  private final Roster roster;
  private final long epochUs;
  private final Map<EndpointId, Member> members = new LinkedHashMap<>();
  private final Set<EndpointId> departed = new LinkedHashSet<>();
  private final Set<Member> withNews = new LinkedHashSet<>();
  private final Set<InetAddress> refused = new HashSet<>();
  private final Map<Rejection, Long> rejected = new EnumMap<>(Rejection.class);
  private final ByteBuffer body = ByteBuffer.allocate(Envelope.MAX_BYTES);
  private long lastTickUs;
  private long datagrams;
  private long bytes;

  /** The epoch is what to add to the monotonic times passed in to get times on the timeline. */
  public Hub(SharedKey key, Config config, Roll roll, long epochUs, Surroundings surroundings) {
    this.key = key;
    this.surroundings = surroundings;
    this.epochUs = epochUs;
    sealer = new Sealer(key);
    roster = new Roster(surroundings, config, roll, epochUs, this::send);
  }

  public HubStatus status(long nowUs) {
    Map<String, Long> reasons = new LinkedHashMap<>();
    for (Rejection reason : Rejection.values()) {
      reasons.put(
          reason.name().toLowerCase(Locale.ROOT).replace('_', '-'),
          rejected.getOrDefault(reason, 0L));
    }
    return new HubStatus(
        roster.agents(nowUs),
        datagrams,
        bytes,
        reasons,
        roster.rejectedByAgents,
        roster.faults.book.summary(nowUs + epochUs),
        nowUs + epochUs);
  }

  /** What the user should hear at the end. */
  public List<String> findings() {
    return roster.faults.book.findings();
  }

  /** The run is ending, so quiet agents get less time. */
  public void startDraining() {
    roster.startDraining();
  }

  /** The nodes are about to be ended by force, so later deadlines say nothing about them. */
  public void cut() {
    roster.intake.cut();
    commit();
  }

  /** Ends the trace where it is complete. No call follows. */
  public void finish(long nowUs) {
    roster.intake.finish(nowUs + epochUs);
    commit();
  }

  public void receive(ByteBuffer datagram, InetSocketAddress from, long nowUs) {
    datagrams++;
    bytes += datagram.limit();
    Rejection rejection = Rejection.GARBAGE;
    if (Envelope.isEnvelope(datagram) && datagram.limit() <= Envelope.MAX_BYTES) {
      boolean toUs = Envelope.addressee(datagram).equals(sealer.id());
      rejection =
          toUs ? receiveFromMember(datagram, from, nowUs) : answerProbe(datagram, from, nowUs);
    }
    if (rejection != null) {
      rejected.merge(rejection, 1L, Long::sum);
    }
  }

  /** A {@link #flush} must follow. */
  public void fromParent(Kin message, long nowUs) {
    roster.fromParent(message, nowUs);
  }

  /** Passes on what the datagrams since the last call have brought, and then answers them. */
  public void flush(long nowUs) {
    if (!roster.intake.isEmpty()) {
      roster.intake.release(nowUs + epochUs);
      commit();
    }
    withNews.forEach(member -> transmit(member, nowUs));
    withNews.clear();
  }

  /** To be called every {@link #TICK_MILLIS}. */
  public void tick(long nowUs) {
    long elapsedUs =
        surroundings.isBusy() ? 0 : Math.max(0, Math.min(MAX_TICK_US, nowUs - lastTickUs));
    lastTickUs = nowUs;
    roster.tick(nowUs, elapsedUs);
    roster.intake.release(nowUs + epochUs);
    commit();
    for (Member member : List.copyOf(members.values())) {
      member.quietUs += elapsedUs;
      if (member.quietUs > LINGER_US && (member.attendee == null || member.attendee.ended)) {
        forget(member);
      } else {
        transmit(member, nowUs);
      }
    }
    withNews.clear();
  }

  private void commit() {
    surroundings.commit(roster.intake.take());
  }

  // What is meant for an earlier checker gets the same answer, which tells its agent to call anew.
  // No state is left behind, so replaying either achieves nothing.
  private @Nullable Rejection answerProbe(ByteBuffer datagram, InetSocketAddress from, long nowUs) {
    EndpointId sender = Envelope.sender(datagram);
    boolean probe = Envelope.addressee(datagram).equals(EndpointId.ANYONE);
    Opener opener = new Opener(key, sender);
    if (opener.open(datagram, body) && body.remaining() >= ReliableStream.HEADER_BYTES) {
      Member prober = new Member(sender, opener, from);
      prober.stream.receive(body, nowUs, false);
      transmit(prober, nowUs);
      return probe && !members.containsKey(sender) && !departed.contains(sender)
          ? null
          : Rejection.STALE;
    } else if (probe) {
      surroundings.send(Envelope.refusal(sender), from);
      if (refused.size() < MAX_REFUSALS_TOLD && refused.add(from.getAddress())) {
        surroundings.notice(
            "an agent at "
                + from.getAddress().getHostAddress()
                + " was refused: it has another key or version");
      }
    }
    return Rejection.WRONG_KEY;
  }

  private @Nullable Rejection receiveFromMember(
      ByteBuffer datagram, InetSocketAddress from, long nowUs) {
    EndpointId sender = Envelope.sender(datagram);
    Member known = members.get(sender);
    if (known == null && (departed.contains(sender) || members.size() >= MAX_MEMBERS)) {
      return departed.contains(sender) ? Rejection.STALE : Rejection.TOO_MANY_AGENTS;
    }
    Member member = known != null ? known : new Member(sender, new Opener(key, sender), from);
    if (!member.opener.open(datagram, body)) {
      return member.opener.isNew(datagram) ? Rejection.WRONG_KEY : Rejection.STALE;
    }
    try {
      member.stream.receive(body, nowUs, !surroundings.isBusy());
      if (known == null && member.stream.roundTrips().provenUpToUs() < nowUs - FRESH_US) {
        return Rejection.STALE;
      }
      members.putIfAbsent(sender, member);
      member.address = from;
      withNews.add(member);
      for (ByteBuffer next = member.stream.nextMessage();
          next != null;
          next = member.stream.nextMessage()) {
        member.quietUs = 0;
        roster.handle(member, next, nowUs);
      }
      return null;
    } catch (IllegalArgumentException | BufferUnderflowException | IndexOutOfBoundsException e) {
      Attendee agent = member.attendee;
      surroundings.notice(
          "the agent of "
              + (agent == null ? "a new node" : agent.name)
              + " sent a malformed message, and its link is dropped: "
              + e);
      if (agent != null) {
        roster.setAside(agent);
      }
      forget(member);
      return Rejection.GARBAGE;
    }
  }

  private void send(Member member, Outgoing message) {
    // An agent that takes nothing in gets nothing more queued.
    if (member.stream.hasRoom()) {
      member.stream.send(message.encode());
      withNews.add(member);
    }
  }

  private void transmit(Member member, long nowUs) {
    for (ByteBuffer next = member.stream.poll(nowUs);
        next != null;
        next = member.stream.poll(nowUs)) {
      surroundings.send(sealer.seal(member.id, next), member.address);
    }
  }

  private void forget(Member member) {
    member.quietUs = Long.MAX_VALUE / 2;
    members.remove(member.id);
    withNews.remove(member);
    departed.add(member.id);
    if (departed.size() > MAX_DEPARTED) {
      departed.remove(departed.iterator().next());
    }
  }
}
