package dev.overhear.internal.it.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.agent.framing.Conversation;
import dev.overhear.internal.agent.framing.MessageSplitter;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.journal.Entry;
import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.stream.StreamObserver;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A program of questions and answers, with planted bugs, and the truth about what it has done. */
final class Workload {
  static final long BOUND_US = 300 * Scheduler.MS;
  static final String SPEC =
      """
      safety asked: each b sent answer(id) to a has some b received ask(id) from a
      safety once: each a received answer(id) as e has no a received answer(id) as f where f != e
      safety caused: each a received answer(id) from b as r has some b sent answer(id) to a as s where s before r
      liveness answered: each a sent ask(id) to b has within 300ms some a received answer(id) from b
      safety delivered: each a sent ask(id) to b has finally some b received ask(id) from a
      """;

  /** What has become of one id. */
  static final class Exchange {
    final long id;
    long askedUs = -1;
    long answeredUs = Long.MAX_VALUE;
    boolean heard;
    int answersSent;
    int answersReceived;

    Exchange(long id) {
      this.id = id;
    }
  }

  final List<Exchange> exchanges = new ArrayList<>();
  long messages;

  private final Scheduler time;
  private final double bugs;
  private final double stamping;
  private final Map<List<SimulatedAgent>, End> dialed = new HashMap<>();
  private final ByteBuffer memory = ByteBuffer.allocateDirect(100);
  private int lastPort = 30_000;

  Workload(Scheduler time) {
    this.time = time;
    bugs = time.chance(0.5) ? 0 : 0.02;
    stamping = time.chance(0.7) ? 1 : 0.5;
  }

  void ask(SimulatedAgent from, SimulatedAgent to) {
    if (time.chance(0.1)) {
      dialed.remove(List.of(from, to));
    }
    End end = dialed.computeIfAbsent(List.of(from, to), pair -> connect(from, to));
    Exchange exchange = new Exchange(exchanges.size());
    exchanges.add(exchange);
    if (time.chance(bugs)) {
      end.other.send("answer", exchange);
    } else {
      end.send("ask", exchange);
    }
  }

  private End connect(SimulatedAgent from, SimulatedAgent to) {
    Route route =
        new Route(new InetSocketAddress(InetAddress.getLoopbackAddress(), ++lastPort), to.address);
    boolean stamped = time.chance(stamping);
    End dialer = new End(from, route, true, stamped);
    dialer.other = new End(to, route, false, stamped);
    dialer.other.other = dialer;
    from.run(dialer::announce);
    time.after(100, () -> to.run(dialer.other::announce));
    return dialer;
  }

  /** One end of a connection. It reports as the agent's own does, through real splitters. */
  private final class End implements MessageSplitter.Events {
    final SimulatedAgent agent;
    final Route route;
    final boolean dialing;
    final boolean stamped;
    final long socket;
    long openedUs;
    final MessageSplitter out = new MessageSplitter(this, new Conversation(), false, false);
    final MessageSplitter in = new MessageSplitter(this, new Conversation(), true, false);
    final Deque<Runnable> inFlight = new ArrayDeque<>();
    Membership announcedTo;
    boolean named;
    End other;

    End(SimulatedAgent agent, Route route, boolean dialing, boolean stamped) {
      this.agent = agent;
      this.route = route;
      this.dialing = dialing;
      this.stamped = stamped;
      socket = agent.node.nextSocketId();
      out.follow(Framing.Plain.GUESSED, 100);
      in.follow(Framing.Plain.GUESSED, 100);
    }

    void send(String type, Exchange exchange) {
      agent.run(
          () -> {
            if (agent.running) {
              exchange.askedUs = type.equals("ask") ? time.nowUs : exchange.askedUs;
              exchange.answersSent += type.equals("ask") ? 0 : 1;
              long clock = observe(out, type, exchange, StreamObserver.NO_STAMP);
              other.inFlight.add(
                  () -> other.receive(type, exchange, stamped ? clock : StreamObserver.NO_STAMP));
              time.after(
                  time.between(50, 5_000),
                  () -> other.agent.run(() -> other.inFlight.remove().run()));
            }
          });
    }

    void receive(String type, Exchange exchange, long stamp) {
      if (!agent.running) {
        return;
      }
      observe(in, type, exchange, stamp);
      if (type.equals("answer")) {
        exchange.answeredUs = Math.min(exchange.answeredUs, time.nowUs);
        exchange.answersReceived++;
        return;
      }
      exchange.heard = true;
      for (int answers = time.chance(bugs) ? 0 : time.chance(bugs) ? 2 : 1;
          answers > 0;
          answers--) {
        time.after(
            time.chance(bugs) ? 2 * BOUND_US : time.between(0, 20 * Scheduler.MS),
            () -> send("answer", exchange));
      }
    }

    long observe(MessageSplitter splitter, String type, Exchange exchange, long stamp) {
      messages++;
      memory
          .clear()
          .put(("{\"type\":\"" + type + "\",\"id\":" + exchange.id + "}\n").getBytes(UTF_8));
      return splitter.observe(Memory.addressOf(memory), memory.position(), stamp);
    }

    @Override
    public long record(Entry entry, long stamp) {
      Journal journal = agent.node.journal();
      // A stamped connection has been confirmed at both ends. For any other, a writer has asked in
      // vain.
      boolean hasNews = !named && (stamped || (entry.flags & Traffic.RECEIVED) == 0);
      boolean known =
          announce()
              && (!hasNews
                  || journal.append(new ToChecker.Named(socket, stamped ? other.agent.name : "")));
      named |= hasNews && known;
      entry.socket = socket;
      entry.flags |= stamped ? Traffic.STAMPED : 0;
      return known ? journal.record(entry, stamp) : journal.drop(stamp);
    }

    boolean announce() {
      Membership current = agent.node.membership();
      openedUs = openedUs != 0 ? openedUs : agent.node.getAsLong();
      if (announcedTo != current
          && agent
              .node
              .journal()
              .append(new ToChecker.Opened(socket, openedUs, route, dialing, 0, false))) {
        announcedTo = current;
      }
      return announcedTo == current;
    }
  }
}
