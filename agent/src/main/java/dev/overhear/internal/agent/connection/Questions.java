package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.datagram.Datagrams;
import dev.overhear.internal.agent.host.KernelSockets;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Answers whether this node holds an end of a connection. A yes lets the peer change the bytes, so
 * it takes proof about that very connection: listening on its port is not enough.
 */
public final class Questions {
  private static final int MAX_OPEN = 16 * 1024;
  private static final long GIVE_UP_US = 1_500_000;

  /** Most servers accept within this time, which spares the look at the kernel's table. */
  private static final long FIRST_LOOK_US = 4_000;

  /** How long to wait for an accept where the kernel's table cannot settle it. */
  private static final long ACCEPT_WAIT_US = 250_000;

  private enum Answer {
    YES,
    NO,
    NOT_YET
  }

  private static final class Open {
    final ToAgent.Question question;
    final long askedUs;
    long nextLookUs = FIRST_LOOK_US;
    int timesAbsent;

    Open(ToAgent.Question question, long askedUs) {
      this.question = question;
      this.askedUs = askedUs;
    }
  }

  private final Connections connections;
  private final Datagrams datagrams;
  private final Queue<Open> open = new ArrayDeque<>();
  private @Nullable KernelSockets kernel;

  public Questions(Connections connections, Datagrams datagrams) {
    this.datagrams = datagrams;
    this.connections = connections;
  }

  public void add(ToAgent.Question question, long nowUs) {
    if (open.size() < MAX_OPEN) {
      open.add(new Open(question, nowUs));
    }
  }

  public boolean isEmpty() {
    return open.isEmpty();
  }

  /** Sends the answers that are known by now. */
  public void answer(ReliableStream stream, long nowUs) {
    for (int left = open.size(); left > 0; left--) {
      Open next = open.remove();
      long waitedUs = nowUs - next.askedUs;
      Answer answer = decide(next, waitedUs);
      if (answer != Answer.NOT_YET || waitedUs > GIVE_UP_US) {
        stream.send(new ToChecker.Answer(next.question.question(), answer == Answer.YES).encode());
      } else {
        open.add(next);
      }
    }
    kernel = null;
  }

  private Answer decide(Open asked, long waitedUs) {
    Route route = asked.question.route();
    if (asked.question.end() == End.DATAGRAM) {
      return datagrams.confirm(route, asked.question.sameNetwork()) ? Answer.YES : Answer.NO;
    }
    boolean dialingEnd = asked.question.end() == End.DIALING;
    // Looked at first, since a dial that ends in between has then become a connection.
    boolean dialing = dialingEnd && connections.isDialing(route.listener());
    if (connections.confirm(route, dialingEnd, asked.question.asker())) {
      return Answer.YES;
    }
    if (dialingEnd) {
      return dialing ? Answer.NOT_YET : Answer.NO;
    }
    Connections.Listener listener = connections.listenerOf(route);
    if (listener == null
        || (waitedUs == 0 && !KernelSockets.isLocal(route.listener().getAddress()))) {
      return connections.confirm(route, false, asked.question.asker()) ? Answer.YES : Answer.NO;
    }
    if (waitedUs < asked.nextLookUs) {
      return Answer.NOT_YET;
    }
    asked.nextLookUs = 2 * waitedUs;
    return lookInBacklog(asked, listener, waitedUs);
  }

  // A client may write long before the server accepts, and must not wait for that.
  private Answer lookInBacklog(Open asked, Connections.Listener listener, long waitedUs) {
    if (kernel == null) {
      kernel = new KernelSockets("tcp");
    }
    if (listener.shared() || !kernel.isReadable()) {
      return waitedUs < ACCEPT_WAIT_US ? Answer.NOT_YET : Answer.NO;
    }
    return switch (kernel.stateOf(asked.question.route())) {
      case QUEUED ->
          connections.promise(asked.question.route(), asked.question.asker())
              ? Answer.YES
              : Answer.NO;
      case PRESENT -> Answer.NOT_YET;
      // The table is not read at one instant, so a single look can miss an entry.
      case ABSENT -> ++asked.timesAbsent < 3 ? Answer.NOT_YET : Answer.NO;
    };
  }
}
