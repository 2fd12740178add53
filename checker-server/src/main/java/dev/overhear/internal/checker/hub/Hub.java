package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.protocol.link.EndpointId;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.link.Opener;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.Sealer;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.net.InetSocketAddress;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The checker's end of every agent's stream. One thread drives it, with datagrams and ticks. */
public final class Hub {
  public static final long TICK_MILLIS = 10;

  private static final long SILENT_US = 5_000_000;
  private static final long SILENT_WHILE_DRAINING_US = 2_000_000;

  /** By then, all that a dead process had sent has been read. */
  private static final long DEATH_CHECK_US = 150_000;

  /** An agent that has left may still repeat its last datagrams, and wants them acknowledged. */
  private static final long LINGER_US = 10_000_000;

  private static final long GIVE_UP_US = 24 * 3_600_000_000L;

  /** A longer gap between ticks is the checker's own pause, and not held against the agents. */
  private static final long MAX_TICK_US = 50_000;

  private static final int MAX_MEMBERS = 20_000;
  private static final int MAX_DEPARTED = 100_000;

  private final SharedKey key;
  private final Sealer sealer;
  private final Surroundings surroundings;
  private final Roster roster;
  private final long epochUs;
  private final Map<EndpointId, Member> members = new LinkedHashMap<>();
  private final Set<EndpointId> departed = new LinkedHashSet<>();
  private final Set<Member> withNews = new LinkedHashSet<>();
  private final ByteBuffer body = ByteBuffer.allocate(Envelope.MAX_BYTES);
  private long silentUs = SILENT_US;
  private long lastTickUs;
  private long rejected;

  /** The epoch is what to add to the monotonic times passed in to get times on the timeline. */
  public Hub(SharedKey key, Config config, long epochUs, Surroundings surroundings) {
    this.key = key;
    this.surroundings = surroundings;
    this.epochUs = epochUs;
    sealer = new Sealer(key);
    roster = new Roster(surroundings, config, epochUs, this::send);
  }

  /** How many agents have joined and not left. */
  public int agents() {
    return roster.runningCount();
  }

  /** How many datagrams were dropped as garbage, forged, or not new. */
  public long rejected() {
    return rejected;
  }

  public FaultBook faults() {
    return roster.faults.book;
  }

  /** The run is ending, so quiet agents get less time. */
  public void startDraining() {
    silentUs = SILENT_WHILE_DRAINING_US;
  }

  public void receive(ByteBuffer datagram, InetSocketAddress from, long nowUs) {
    boolean accepted = false;
    if (Envelope.isEnvelope(datagram) && datagram.limit() <= Envelope.MAX_BYTES) {
      boolean toUs = Envelope.addressee(datagram).equals(sealer.id());
      accepted =
          toUs ? receiveFromMember(datagram, from, nowUs) : answerProbe(datagram, from, nowUs);
    }
    rejected += accepted ? 0 : 1;
  }

  /** Sends the acknowledgements and messages that the datagrams since the last call have caused. */
  public void flush(long nowUs) {
    withNews.forEach(member -> transmit(member, nowUs));
    withNews.clear();
  }

  /** To be called every {@link #TICK_MILLIS}. */
  public void tick(long nowUs) {
    long elapsedUs =
        surroundings.isBusy() ? 0 : Math.max(0, Math.min(MAX_TICK_US, nowUs - lastTickUs));
    lastTickUs = nowUs;
    roster.tick(nowUs);
    for (Member member : List.copyOf(members.values())) {
      member.quietUs += elapsedUs;
      checkOn(member, nowUs);
      transmit(member, nowUs);
    }
    withNews.clear();
    long timeUs = nowUs + epochUs;
    surroundings.post(sequencer -> sequencer.release(timeUs), 0);
  }

  private void checkOn(Member member, long nowUs) {
    if (member.ended || member.hello == null) {
      if (member.quietUs > LINGER_US) {
        forget(member);
      }
    } else if (member.quietUs > GIVE_UP_US
        || (member.quietUs > DEATH_CHECK_US && member.isDead.getAsBoolean())) {
      roster.died(member, nowUs);
    } else if (member.quietUs > silentUs && !member.setAside) {
      roster.setAside(member);
    }
  }

  // What is meant for an earlier checker gets the same answer, which tells its agent to join anew.
  // No state is left behind, so replaying either achieves nothing.
  private boolean answerProbe(ByteBuffer datagram, InetSocketAddress from, long nowUs) {
    EndpointId sender = Envelope.sender(datagram);
    Member prober = new Member(sender, new Opener(key, sender), from);
    boolean probe = Envelope.addressee(datagram).equals(EndpointId.ANYONE);
    boolean genuine =
        prober.opener.open(datagram, body) && body.remaining() >= ReliableStream.HEADER_BYTES;
    if (genuine) {
      prober.stream.receive(body, nowUs, false);
      transmit(prober, nowUs);
    } else if (probe) {
      surroundings.send(Envelope.refusal(sender), from);
      surroundings.notice(
          "an agent at "
              + from.getAddress().getHostAddress()
              + " was refused: it has another key or version");
    }
    return genuine && probe;
  }

  private boolean receiveFromMember(ByteBuffer datagram, InetSocketAddress from, long nowUs) {
    EndpointId sender = Envelope.sender(datagram);
    Member member = members.get(sender);
    if (member == null && (departed.contains(sender) || members.size() >= MAX_MEMBERS)) {
      return false;
    }
    member = member != null ? member : new Member(sender, new Opener(key, sender), from);
    if (!member.opener.open(datagram, body)) {
      return false;
    }
    members.putIfAbsent(sender, member);
    member.address = from;
    withNews.add(member);
    try {
      member.stream.receive(body, nowUs, !surroundings.isBusy());
      for (ByteBuffer next = member.stream.nextMessage();
          next != null;
          next = member.stream.nextMessage()) {
        member.quietUs = 0;
        roster.handle(member, ToChecker.read(next), nowUs);
      }
      return true;
    } catch (IllegalArgumentException | BufferUnderflowException | IndexOutOfBoundsException e) {
      surroundings.notice(
          "the agent of "
              + member.name
              + " sent a malformed message, and is ignored from here on: "
              + e);
      if (member.hello != null) {
        roster.setAside(member);
      }
      forget(member);
      return false;
    }
  }

  private void send(Member member, ToAgent message) {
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
    members.remove(member.id);
    roster.forget(member);
    departed.add(member.id);
    if (departed.size() > MAX_DEPARTED) {
      departed.remove(departed.iterator().next());
    }
  }
}
