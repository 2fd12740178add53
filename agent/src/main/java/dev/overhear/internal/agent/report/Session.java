package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.connection.Questions;
import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.agent.journal.JournalReader;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CountDownLatch;

/** The work of the reporter's thread during one stay with one checker. */
final class Session {
  static final String EXITED = "the JVM is exiting";

  private static final long IDLE_MILLIS = 5;
  private static final long EXIT_MILLIS = 3_000;

  /** A checker that says nothing for this long is given up, and looked for afresh. */
  private static final long ABANDON_US = 30_000_000;

  /** A longer step is this JVM's own pause, and not held against the checker. */
  private static final long MAX_STEP_US = 100_000;

  private final CheckerSocket socket;
  private final Sockets sockets;
  private final Node node;
  private final long epochUs;
  private final Requests requests;
  private final JournalReader journal;
  private final Questions questions;
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile long finalPosition = Long.MAX_VALUE;
  private volatile boolean crashed;
  private boolean saidGoodbye;
  private String blindness = "";
  private long unheardUs;

  Session(
      CheckerSocket socket, ToAgent.Welcome welcome, String role, SharedKey key, Sockets sockets) {
    this.socket = socket;
    this.sockets = sockets;
    node = sockets.node();
    epochUs = welcome.epochUs();
    node.setTimeOffset(epochUs + socket.link().stream().roundTrips().skewUs());
    node.journal().clock().raiseTo(welcome.clock());
    requests = new Requests(socket);
    journal = new JournalReader(node.journal());
    questions = new Questions(sockets.connections(), sockets.datagrams());
    Membership membership = new Membership(requests, welcome.config(), key);
    node.setMembership(membership);
    sockets.injector().join(new Party(welcome.node(), role), welcome.faults());
    sockets.connections().claimAll(membership);
    sockets.datagrams().claimAll(membership);
  }

  /**
   * Reports until that is over, and returns why. The latch opens once the checker knows this node's
   * sockets.
   */
  String run(CountDownLatch ready) throws IOException {
    try {
      while (true) {
        step();
        if (requests.isSettled()) {
          ready.countDown();
        }
        String trouble =
            unheardUs > ABANDON_US
                ? "no answer in " + ABANDON_US / 1_000_000 + " s"
                : socket.link().trouble();
        if (saidGoodbye && socket.link().stream().isFlushed()) {
          return EXITED;
        } else if (trouble != null) {
          return trouble;
        }
      }
    } finally {
      node.setMembership(saidGoodbye ? node.membership() : null);
      // With nobody to lift them, rules must not stay in force.
      if (!saidGoodbye) {
        sockets.injector().follow(ToAgent.Faults.NONE);
      }
      requests.close();
      finished.countDown();
    }
  }

  /** Called as the JVM exits: sends what is left, and returns false if that took too long. */
  boolean flush(boolean crashing) {
    crashed = crashing;
    sockets.connections().endAll();
    sockets.injector().deliverAll(crashing);
    requests.exiting();
    finalPosition = journal.recorded();
    socket.wake();
    return Waits.await(finished, EXIT_MILLIS);
  }

  private void step() throws IOException {
    ReliableStream stream = socket.link().stream();
    long startUs = Node.monotonicUs();
    requests.sendAll();
    boolean busy = !saidGoodbye && report(stream);
    boolean heard = socket.exchange(busy || !questions.isEmpty() ? 1 : IDLE_MILLIS);
    node.setTimeOffset(epochUs + stream.roundTrips().skewUs());

    long nowUs = Node.monotonicUs();
    unheardUs = heard ? 0 : unheardUs + Math.min(MAX_STEP_US, nowUs - startUs);
    for (ByteBuffer next = stream.nextMessage(); next != null; next = stream.nextMessage()) {
      handle(ToAgent.read(next), nowUs);
    }
    questions.answer(stream, nowUs);
    if (heard && stream.isFlushed()) {
      requests.caughtUp();
    }
  }

  /** Returns whether there may be more to report at once. */
  private boolean report(ReliableStream stream) {
    String spots = node.blindSpots().isEmpty() ? "" : String.join("; ", node.blindSpots());
    if (!spots.equals(blindness)) {
      blindness = spots;
      stream.send(new ToChecker.Blind(spots).encode());
    }
    boolean moved = journal.drainTo(stream);
    if (journal.hasMoved(finalPosition)) {
      long nowUs = node.getAsLong();
      stream.send(
          new ToChecker.Goodbye(node.journal().clock().raiseTo(nowUs) + 1, nowUs, !crashed)
              .encode());
      saidGoodbye = true;
    }
    return moved && stream.hasRoom();
  }

  private void handle(ToAgent message, long nowUs) {
    if (message instanceof ToAgent.Reply reply) {
      requests.replied(reply);
    } else if (message instanceof ToAgent.Question question) {
      questions.add(question, nowUs);
    } else if (message instanceof ToAgent.Faults faults) {
      sockets.injector().follow(faults);
    } else if (message instanceof ToAgent.CatchUp catchUp) {
      node.journal().clock().raiseTo(catchUp.clock());
    }
  }
}
