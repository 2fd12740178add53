package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.connection.Membership;
import dev.overhear.internal.agent.connection.Questions;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.agent.journal.Journal;
import dev.overhear.internal.agent.journal.JournalReader;
import dev.overhear.internal.agent.journal.LamportClock;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CountDownLatch;
import java.util.function.LongSupplier;

/** The work of the reporter's thread while the node is joined. */
final class Session {
  private static final int RING_BYTES = 16 * 1024 * 1024;
  private static final long IDLE_MILLIS = 5;
  private static final long EXIT_MILLIS = 3_000;

  private final CheckerSocket socket;
  private final String checker;
  private final long epochUs;
  private final Requests requests;
  private final LamportClock clock;
  private final JournalReader journal;
  private final Connections connections;
  private final Questions questions;
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile long offsetUs;
  private volatile long finalPosition = Long.MAX_VALUE;
  private boolean saidGoodbye;

  Session(CheckerSocket socket, String checker, ToAgent.Welcome welcome, SharedKey key) {
    this.socket = socket;
    this.checker = checker;
    epochUs = welcome.epochUs();
    offsetUs = epochUs + socket.stream().roundTrips().skewUs();
    requests = new Requests(socket);
    clock = new LamportClock(welcome.clock(), new Timeline());
    Journal events = new Journal(clock, RING_BYTES);
    journal = new JournalReader(events, welcome.config().contentLimit());
    connections = new Connections(new Membership(requests, welcome.config(), events, key));
    questions = new Questions(connections);
  }

  Connections connections() {
    return connections;
  }

  /** Runs until the JVM exits. */
  void run() throws IOException {
    try {
      while (!isOver()) {
        step();
      }
    } finally {
      requests.unreachable();
      finished.countDown();
    }
  }

  /** Called as the JVM exits: sends what is left, within a bound. */
  void flush() {
    connections.endAll();
    requests.exiting();
    finalPosition = journal.recorded();
    socket.wake();
    if (!Waits.await(finished, EXIT_MILLIS)) {
      warnLost("it did not take the last events within " + EXIT_MILLIS / 1_000 + " s");
    }
  }

  private boolean isOver() {
    boolean exiting = finalPosition != Long.MAX_VALUE;
    return exiting && (socket.trouble() != null || (saidGoodbye && socket.stream().isFlushed()));
  }

  private void step() throws IOException {
    ReliableStream stream = socket.stream();
    requests.sendAll();
    boolean busy = !saidGoodbye && journal.drainTo(stream) && stream.hasRoom();
    if (!saidGoodbye && journal.hasMoved(finalPosition)) {
      long nowUs = clock.nowUs();
      stream.send(new ToChecker.Goodbye(clock.raiseTo(nowUs) + 1, nowUs).encode());
      saidGoodbye = true;
    }
    boolean heard = socket.exchange(busy || !questions.isEmpty() ? 1 : IDLE_MILLIS);
    offsetUs = epochUs + stream.roundTrips().skewUs();

    long nowUs = CheckerSocket.monotonicUs();
    for (ByteBuffer next = stream.nextMessage(); next != null; next = stream.nextMessage()) {
      handle(ToAgent.read(next), nowUs);
    }
    questions.answer(stream, nowUs);

    String trouble = socket.trouble();
    if (trouble != null) {
      requests.unreachable();
      warnLost(trouble);
    } else if (heard && stream.isFlushed()) {
      requests.caughtUp();
    }
  }

  private void handle(ToAgent message, long nowUs) {
    if (message instanceof ToAgent.Reply reply) {
      requests.replied(reply);
    } else if (message instanceof ToAgent.Question question) {
      questions.add(question, nowUs);
    } else if (message instanceof ToAgent.CatchUp catchUp) {
      clock.raiseTo(catchUp.clock());
    }
  }

  private void warnLost(String reason) {
    Log.warnOnce("lost", "lost the checker at " + checker + ": " + reason);
  }

  private final class Timeline implements LongSupplier {
    @Override
    public long getAsLong() {
      return CheckerSocket.monotonicUs() + offsetUs;
    }
  }
}
