package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.agent.node.Checker;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Hands the host's requests to the reporter's thread, and the checker's replies back. */
final class Requests implements Checker {
  private static final long REPLY_MILLIS = 2_000;
  private static final long HALT_MILLIS = 5_000;
  private static final int MAX_WAITING = 16 * 1024;

  private final AtomicLong lastId = new AtomicLong();
  private final Queue<ToChecker> unsent = new ConcurrentLinkedQueue<>();
  private final Map<Long, Request> waiting = new ConcurrentHashMap<>();
  private final Map<Integer, Request> claims = new ConcurrentHashMap<>();
  private volatile boolean responsive;

  /** Ends the reporter's wait. It is null while there is no link. */
  private volatile @Nullable Runnable wake;

  private volatile boolean exiting;

  /** There is a link, whose checker knows of no claim yet. */
  void open(Runnable wakeReporter) {
    unsent.clear();
    waiting.clear();
    claims.clear();
    wake = wakeReporter;
    responsive = true;
  }

  @Override
  public Reply claim(int port, End end) {
    Request fresh = new Request();
    Request earlier =
        claims.putIfAbsent(
            end == End.DIALING ? port : end == End.LISTENING ? ~port : port | 0x10000, fresh);
    return earlier != null ? earlier : send(fresh, new ToChecker.Claim(fresh.id, port, end));
  }

  @Override
  public Reply ask(Route route, End end) {
    Request request = new Request();
    if (!responsive || waiting.size() >= MAX_WAITING) {
      request.done.countDown();
      return request;
    }
    return send(request, new ToChecker.Ask(request.id, route, end));
  }

  @Override
  public void holdIfExiting() {
    if (exiting) {
      // The JVM halts in a moment, and this thread is one that it does not wait for.
      Waits.await(new CountDownLatch(1), HALT_MILLIS);
    }
  }

  @Override
  public boolean isExiting() {
    return exiting;
  }

  void exiting() {
    exiting = true;
  }

  void sendAll(ReliableStream stream) {
    for (ToChecker message = unsent.poll(); message != null; message = unsent.poll()) {
      stream.send(message.encode());
    }
  }

  boolean isSettled() {
    return waiting.isEmpty();
  }

  void replied(ToAgent.Reply reply) {
    responsive = true;
    Request request = waiting.remove(reply.request());
    if (request != null) {
      request.peer = reply.peer();
      request.yes = reply.yes();
      request.done.countDown();
    }
  }

  /** The checker has caught up with all that was sent, so it is worth waiting for again. */
  void caughtUp() {
    responsive = true;
  }

  /** Ends all waits, and lets no new one start. */
  void close() {
    wake = null;
    responsive = false;
    for (Request request : waiting.values()) {
      request.done.countDown();
    }
  }

  private Request send(Request request, ToChecker message) {
    waiting.put(request.id, request);
    unsent.add(message);
    Runnable current = wake;
    if (current == null) {
      request.done.countDown();
    } else {
      current.run();
    }
    return request;
  }

  private final class Request implements Reply {
    final long id = lastId.incrementAndGet();
    final CountDownLatch done = new CountDownLatch(1);
    volatile boolean yes;
    volatile Party peer = Party.UNASKED;

    @Override
    public Party peer() {
      return peer;
    }

    @Override
    public boolean isIn() {
      return done.getCount() == 0;
    }

    @Override
    public boolean await() {
      if (!isIn() && responsive && !Waits.await(done, REPLY_MILLIS)) {
        responsive = false;
      }
      return yes;
    }
  }
}
