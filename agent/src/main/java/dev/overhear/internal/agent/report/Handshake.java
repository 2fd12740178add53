package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.host.ProcessIdentity;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.link.EndpointId;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.RoundTrips;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the checker, learns its time, and introduces this node. */
final class Handshake {
  private static final long UNANSWERED_US = 3_000_000;
  private static final long PROBE_MILLIS = 25;
  private static final long PRECISE_US = 1_000;
  private static final int MAX_TIME_SAMPLES = 8;

  /** Which checker took the node in, and how. */
  record Joined(EndpointId checker, ToAgent.Welcome welcome) {}

  private final CheckerSocket socket;
  private long heardUs = Node.monotonicUs();

  private Handshake(CheckerSocket socket) {
    this.socket = socket;
  }

  /** The exception's message says what is wrong with the checker. */
  static Joined perform(
      CheckerSocket socket, AgentOptions options, boolean late, @Nullable Joined before)
      throws IOException {
    Handshake handshake = new Handshake(socket);
    ReliableStream stream = socket.link().stream();
    while (!socket.link().isAnswered() || !isTimeKnown(stream.roundTrips())) {
      stream.ping();
      handshake.exchange();
    }
    // A checker that knows this node already must know it again by the same name.
    String node =
        before != null && before.checker().equals(socket.link().checker())
            ? before.welcome().node()
            : options.node();
    stream.send(hello(node, options, late).encode());
    while (true) {
      handshake.exchange();
      ByteBuffer message = stream.nextMessage();
      if (message != null && ToAgent.read(message) instanceof ToAgent.Welcome welcome) {
        return new Joined(socket.link().checker(), welcome);
      }
    }
  }

  private static boolean isTimeKnown(RoundTrips trips) {
    return trips.skewUs() == 0
        || trips.shortestUs() <= PRECISE_US
        || trips.samples() >= MAX_TIME_SAMPLES;
  }

  private static ToChecker.Hello hello(@Nullable String node, AgentOptions options, boolean late) {
    String main = ProcessIdentity.mainClassName();
    return new ToChecker.Hello(
        node == null ? main : node,
        node != null,
        roleOf(options),
        ProcessHandle.current().pid(),
        ProcessIdentity.network(),
        late,
        Objects.toString(options.id(), ""),
        options.allowFaults());
  }

  private void exchange() throws IOException {
    if (socket.exchange(PROBE_MILLIS)) {
      heardUs = Node.monotonicUs();
    } else if (socket.link().trouble() != null) {
      throw new IOException(socket.link().trouble());
    } else if (Node.monotonicUs() - heardUs > UNANSWERED_US) {
      throw new IOException("no answer in " + UNANSWERED_US / 1_000_000 + " s");
    }
  }

  static String roleOf(AgentOptions options) {
    String role = options.role();
    return role == null ? ProcessIdentity.mainClassName() : role;
  }
}
