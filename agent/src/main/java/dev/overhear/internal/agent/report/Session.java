package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.connection.Questions;
import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.journal.JournalReader;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.link.CheckerLink;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.nio.ByteBuffer;

/**
 * One stay with one checker, which a checker that resumes its recording can take over. It does no
 * I/O.
 */
final class Session {
  /** A larger change of the time's offset is a jump, not drift. */
  private static final long JUMP_US = 10_000;

  private static final long STATUS_US = 1_000_000;

  /**
   * Each round of reports costs the host a few system calls and a switch of threads, however little
   * it holds.
   */
  private static final long PACE_US = 10_000;

  final long token;
  final Reports reports;
  final Requests requests = new Requests();
  private final Sockets sockets;
  private final Node node;
  private final Party self;
  private final Membership membership;
  private final JournalReader journal;
  private Questions questions;
  private CheckerLink link;
  private long epochUs;
  private long offsetUs;
  private volatile long finalPosition = Long.MAX_VALUE;
  private volatile boolean crashed;
  private boolean saidGoodbye;
  private String blindness = "";
  private long rejectionsTold;
  private long statusUs;
  private long dueUs = Long.MIN_VALUE;

  Session(Sockets sockets, CheckerLink link, ToAgent.Welcome welcome, String role, SharedKey key) {
    this.sockets = sockets;
    this.link = link;
    node = sockets.node();
    token = welcome.token();
    self = new Party(welcome.node(), role);
    offsetUs = welcome.epochUs() + link.stream().roundTrips().skewUs();
    node.setTimeOffset(offsetUs);
    reports = new Reports(node, link.stream());
    node.journal().clock().raiseTo(welcome.clock());
    journal = new JournalReader(node.journal());
    questions = new Questions(sockets.connections(), sockets.datagrams());
    membership = new Membership(requests, welcome.config(), key);
  }

  Membership membership() {
    return membership;
  }

  String name() {
    return self.node();
  }

  /** Starts, or starts again, to talk over a link. The callback ends the reporter's wait. */
  void attach(CheckerLink current, ToAgent.Welcome welcome, Runnable wake) {
    if (current != link) {
      link = current;
      reports.resume(link.stream(), welcome.reports());
      questions = new Questions(sockets.connections(), sockets.datagrams());
      rejectionsTold = 0;
    }
    epochUs = welcome.epochUs();
    followTime();
    requests.open(wake);
    sockets.injector().join(self, welcome.faults());
    node.setMembership(membership);
    sockets.connections().claimAll(membership);
    sockets.datagrams().claimAll(membership);
  }

  /** The link is gone. Events are still recorded, as far as the ring holds them. */
  void detach() {
    requests.close();
    // With nobody to lift them, rules must not stay in force.
    if (!saidGoodbye) {
      sockets.injector().follow(ToAgent.Faults.NONE);
    }
  }

  /** The goodbye follows what has been recorded by now. */
  void leave(boolean crashing) {
    crashed = crashing;
    requests.exiting();
    finalPosition = journal.recorded();
  }

  boolean hasLeft() {
    return saidGoodbye && link.stream().isFlushed();
  }

  /** Queues what there is to say, and returns after how many milliseconds there may be more. */
  long speak() {
    requests.sendAll(link.stream());
    long nowUs = node.localUs();
    boolean leaving = finalPosition != Long.MAX_VALUE && !saidGoodbye;
    boolean due = nowUs >= dueUs;
    dueUs = due ? nowUs + PACE_US : dueUs;
    if (!saidGoodbye && (due || leaving || journal.isUnderWay())) {
      boolean hadRoom = reports.hasRoom();
      report();
      // Sending makes room again, and a wait in between would cost the host two switches of
      // threads.
      if (hadRoom && !reports.hasRoom()) {
        return 0;
      }
    }
    return leaving || !questions.isEmpty() ? 1 : (dueUs - nowUs + 999) / 1_000;
  }

  void listen(boolean heard) {
    ReliableStream stream = link.stream();
    followTime();
    long nowUs = node.localUs();
    for (ByteBuffer next = stream.nextMessage(); next != null; next = stream.nextMessage()) {
      handle(ToAgent.read(next), nowUs);
    }
    questions.answer(stream, nowUs);
    if (heard && stream.isFlushed()) {
      requests.caughtUp();
    }
  }

  private void followTime() {
    long before = offsetUs;
    offsetUs = epochUs + link.stream().roundTrips().skewUs();
    node.setTimeOffset(offsetUs);
    if (Math.abs(offsetUs - before) > JUMP_US) {
      journal.doubtTime();
    }
  }

  private void report() {
    String spots = node.blindSpots().isEmpty() ? "" : String.join("; ", node.blindSpots());
    if (!spots.equals(blindness)) {
      blindness = spots;
      reports.send(new ToChecker.Blind(spots).encode());
    }
    if (link.rejected() > rejectionsTold
        && reports.hasRoom()
        && node.localUs() - statusUs > STATUS_US) {
      reports.send(new ToChecker.Rejected(link.rejected() - rejectionsTold).encode());
      rejectionsTold = link.rejected();
      statusUs = node.localUs();
    }
    journal.drainTo(reports);
    if (journal.hasMoved(finalPosition)) {
      long nowUs = node.getAsLong();
      reports.send(
          new ToChecker.Goodbye(node.journal().clock().raiseTo(nowUs) + 1, nowUs, !crashed)
              .encode());
      saidGoodbye = true;
    }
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
