package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.connection.Checker;
import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.protocol.message.Route;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;

/** Hands the host's requests to the reporter's thread, and the checker's replies back. */
final class Requests implements Checker {
  private static final long REPLY_MILLIS = 2_000;
  private static final long HALT_MILLIS = 5_000;

  private static final class Request {
    final CountDownLatch done = new CountDownLatch(1);
    volatile boolean yes;
  }

  private final CheckerSocket socket;
  private final AtomicLong lastId = new AtomicLong();
  private final Queue<ToChecker> unsent = new ConcurrentLinkedQueue<>();
  private final Map<Long, Request> waiting = new ConcurrentHashMap<>();
  private final Map<Integer, Request> claims = new ConcurrentHashMap<>();
  private volatile boolean responsive = true;
  private volatile boolean exiting;

  Requests(CheckerSocket socket) {
    this.socket = socket;
  }

  @Override
  public void claim(int port, boolean dials) {
    Request fresh = new Request();
    Request earlier = claims.putIfAbsent(dials ? port : ~port, fresh);
    if (earlier == null) {
      long id = lastId.incrementAndGet();
      send(id, fresh, new ToChecker.Claim(id, port, dials));
    }
    await(earlier == null ? fresh : earlier);
  }

  @Override
  public boolean confirmPeer(long connection, Route route, boolean dialed) {
    if (!responsive) {
      return false;
    }
    long id = lastId.incrementAndGet();
    Request request = new Request();
    send(id, request, new ToChecker.Ask(id, connection, route, dialed));
    await(request);
    waiting.remove(id);
    return request.yes;
  }

  @Override
  public void holdIfExiting() {
    if (exiting) {
      // The JVM halts in a moment, and this thread is one that it does not wait for.
      Waits.await(new CountDownLatch(1), HALT_MILLIS);
    }
  }

  void exiting() {
    exiting = true;
  }

  void sendAll() {
    for (ToChecker message = unsent.poll(); message != null; message = unsent.poll()) {
      socket.stream().send(message.encode());
    }
  }

  void replied(ToAgent.Reply reply) {
    responsive = true;
    Request request = waiting.remove(reply.request());
    if (request != null) {
      request.yes = reply.yes();
      request.done.countDown();
    }
  }

  /** The checker has caught up with all that was sent, so it is worth waiting for again. */
  void caughtUp() {
    responsive = true;
  }

  /** Ends all waits, and lets no new one start until the checker is back. */
  void unreachable() {
    responsive = false;
    for (Request request : waiting.values()) {
      request.done.countDown();
    }
  }

  private void send(long id, Request request, ToChecker message) {
    waiting.put(id, request);
    unsent.add(message);
    socket.wake();
  }

  private void await(Request request) {
    if (responsive && !Waits.await(request.done, REPLY_MILLIS)) {
      responsive = false;
    }
  }
}
