package dev.overhear.internal.benchmark.workload;

import dev.overhear.internal.checker.server.Uplink;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Simulated agents in one thread, each with a socket of its own, that speak the real protocol to a
 * real checker.
 */
public final class Fleet implements AutoCloseable {
  private final InetSocketAddress checker;
  private final SharedKey key;
  private final List<Agent> agents = new ArrayList<>();
  private final ByteBuffer report = ByteBuffer.allocate(1_024);
  private long epochUs;
  private long clock;
  private long sockets;
  private long events;

  /** One run of one node. */
  public static final class Agent {
    final Uplink link;
    boolean leaving;

    Agent(Uplink link) {
      this.link = link;
    }
  }

  /** One end of a connection. */
  public static final class End {
    final Agent agent;
    final long socket;
    long sent;
    long received;

    End(Agent agent, long socket) {
      this.agent = agent;
      this.socket = socket;
    }
  }

  public Fleet(InetSocketAddress checker, SharedKey key) {
    this.checker = checker;
    this.key = key;
  }

  /** The time on the checker's timeline. */
  public long nowUs() {
    return System.nanoTime() / 1_000 + epochUs;
  }

  /** How many events the checker should count, with each start and stop. */
  public long events() {
    return events;
  }

  public Agent join(String name, String role) throws IOException {
    Agent agent = new Agent(new Uplink(checker, key));
    ToAgent.Welcome welcome =
        (ToAgent.Welcome)
            agent.link.call(
                new ToChecker.Hello(name, true, role, 0, "fleet", false, "", false, 0, 0));
    epochUs = welcome.epochUs();
    clock = Math.max(clock, welcome.clock());
    agents.add(agent);
    events += 2;
    return agent;
  }

  /** Returns the dialing end, and the listening one. */
  public List<End> connect(Agent dialer, Agent listener) {
    InetAddress host = InetAddress.getLoopbackAddress();
    Route route =
        new Route(
            new InetSocketAddress(host, 1_024 + (int) (sockets / 2 % 60_000)),
            new InetSocketAddress(host, 7));
    List<End> ends = List.of(new End(dialer, ++sockets), new End(listener, ++sockets));
    ends.forEach(
        end ->
            end.agent.link.stream()
                .send(
                    new ToChecker.Opened(end.socket, nowUs(), route, end == ends.get(0), 0, false)
                        .encode()));
    return ends;
  }

  /** Reports a stamped line. */
  public void report(End end, boolean sending, byte[] line, long timeUs) {
    long after = sending ? end.sent + line.length : end.received + line.length;
    end.sent = sending ? after : end.sent;
    end.received = sending ? end.received : after;
    clock = Math.max(clock + 1, timeUs);
    new Traffic(
            Traffic.STAMPED | (sending ? 0 : Traffic.RECEIVED),
            end.socket,
            clock,
            timeUs,
            after,
            line.length,
            line.length,
            ByteBuffer.wrap(line))
        .write(report.clear());
    end.agent.link.stream().send(report.flip());
    events++;
  }

  /** Promises all up to a time, and waits until every agent has room for more. */
  public void flush(long timeUs) throws IOException {
    clock = Math.max(clock, timeUs);
    ByteBuffer promise = new ToChecker.Progress(clock, timeUs).encode();
    for (Agent agent : agents) {
      if (!agent.leaving) {
        agent.link.stream().send(promise.duplicate());
      }
      exchange(agent, 0);
    }
    for (Agent agent : List.copyOf(agents)) {
      while (!agent.link.stream().hasRoom()) {
        exchange(agent, 1);
      }
      if (agent.leaving && agent.link.stream().isFlushed()) {
        kill(agent);
      }
    }
  }

  public void leave(Agent agent, long timeUs) {
    clock = Math.max(clock + 1, timeUs);
    agent.link.stream().send(new ToChecker.Goodbye(clock, timeUs, true).encode());
    agent.leaving = true;
  }

  /** It goes without a word, once all that it has reported is in. */
  public void kill(Agent agent) throws IOException {
    while (!agent.link.stream().isFlushed()) {
      exchange(agent, 1);
    }
    agents.remove(agent);
    agent.link.close();
  }

  /** All say goodbye at a time. */
  public void finish(long timeUs) throws IOException {
    agents.stream().filter(agent -> !agent.leaving).forEach(agent -> leave(agent, timeUs));
    close();
  }

  @Override
  public void close() throws IOException {
    for (Agent agent : List.copyOf(agents)) {
      kill(agent);
    }
  }

  private static void exchange(Agent agent, long waitMillis) throws IOException {
    agent.link.exchange(waitMillis);
    for (ByteBuffer ignored = agent.link.stream().nextMessage(); ignored != null; ) {
      ignored = agent.link.stream().nextMessage();
    }
  }
}
