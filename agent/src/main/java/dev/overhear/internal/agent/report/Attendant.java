package dev.overhear.internal.agent.report;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.protocol.link.CheckerLink;
import dev.overhear.internal.protocol.link.RoundTrips;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The agent's side of the protocol, with no I/O and no thread: over each link it learns the
 * checker's time, introduces the node, and then reports. Its driver calls {@link #speak}, exchanges
 * datagrams, and calls {@link #listen}.
 */
public final class Attendant {
  public static final String EXITED = "the JVM is exiting";

  private static final long PROBE_MILLIS = 25;

  private static final long UNANSWERED_US = 3_000_000;

  /** A checker that says nothing for this long is looked for afresh. */
  private static final long ABANDON_US = 30_000_000;

  /** A longer step is this JVM's own pause, and not held against the checker. */
  private static final long MAX_STEP_US = 100_000;

  private static final long PRECISE_US = 1_000;
  private static final int MAX_TIME_SAMPLES = 8;

  private final Sockets sockets;
  private final ToChecker.Hello identity;
  private final Consumer<Membership> onJoined;
  private volatile @Nullable Session session;
  private @Nullable Visit visit;
  private boolean introduced;
  private boolean leaving;
  private boolean crashed;

  /** One link's progress. */
  private static final class Visit {
    final CheckerLink link;
    final SharedKey key;
    final Runnable wake;
    ToChecker.@Nullable Hello hello;
    boolean welcomed;
    long unheardUs;
    long steppedUs;

    Visit(CheckerLink link, SharedKey key, Runnable wake, long nowUs) {
      this.link = link;
      this.key = key;
      this.wake = wake;
      steppedUs = nowUs;
    }
  }

  /** The callback hears of each checker that takes the node in as a new one. */
  public Attendant(Sockets sockets, ToChecker.Hello identity, Consumer<Membership> onJoined) {
    this.sockets = sockets;
    this.identity = identity;
    this.onJoined = onJoined;
  }

  /** Starts on a new link. The callback, which any thread may run, ends the driver's wait. */
  public void begin(CheckerLink link, SharedKey key, Runnable wake) {
    visit = new Visit(link, key, wake, sockets.node().localUs());
  }

  /**
   * Queues what there is to send, and returns how many milliseconds the driver may wait for
   * datagrams.
   */
  public long speak() {
    Visit current = requireNonNull(visit);
    Session stay = session;
    if (current.welcomed && stay != null) {
      return stay.speak();
    }
    if (!current.link.isAnswered() || !isTimeKnown(current.link.stream().roundTrips())) {
      current.link.stream().ping();
    } else if (current.hello == null && introduce()) {
      current.hello =
          identity.returning(
              sockets.node().isLate() || stay != null,
              stay == null ? 0 : stay.token,
              stay == null ? 0 : stay.reports.acknowledged());
      current.link.stream().send(current.hello.encode());
    }
    return PROBE_MILLIS;
  }

  /** Acts on what has arrived. Returns why the link is of no more use, or null while it is. */
  public @Nullable String listen(boolean heard) {
    Visit current = requireNonNull(visit);
    long nowUs = sockets.node().localUs();
    current.unheardUs =
        heard ? 0 : current.unheardUs + Math.min(MAX_STEP_US, nowUs - current.steppedUs);
    current.steppedUs = nowUs;
    ByteBuffer first = current.welcomed ? null : current.link.stream().nextMessage();
    if (first != null
        && ToAgent.read(first) instanceof ToAgent.Welcome welcome
        && !enter(current, welcome)) {
      return "it did not answer in time";
    }
    if (current.welcomed) {
      requireNonNull(session).listen(heard);
      if (requireNonNull(session).hasLeft()) {
        return EXITED;
      }
    }
    long patienceUs = current.welcomed ? ABANDON_US : UNANSWERED_US;
    return current.unheardUs > patienceUs
        ? "no answer in " + patienceUs / 1_000_000 + " s"
        : current.link.trouble();
  }

  /** The link is of no more use. */
  public void end() {
    Session stay = session;
    if (stay != null) {
      stay.detach();
    }
    visit = null;
    synchronized (this) {
      introduced = false;
    }
  }

  /** Whether a checker is listening, and knows this node's sockets. */
  public boolean isSettledIn() {
    return visit != null && visit.welcomed && requireNonNull(session).requests.isSettled();
  }

  /** The node's name, or null if no checker has taken it in yet. */
  public @Nullable String name() {
    Session stay = session;
    return stay == null ? null : stay.name();
  }

  /** The host has given up waiting for the first checker, and goes on unobserved. */
  public synchronized void missed() {
    if (session == null) {
      sockets.node().becomeLate();
    }
  }

  /**
   * Whether a checker may know of the node, and would take an exit with no goodbye for its death.
   */
  public synchronized boolean isKnown() {
    return introduced || session != null;
  }

  /** Whether a goodbye may have been said. A link begun after one would join the node anew. */
  public synchronized boolean isLeaving() {
    return leaving;
  }

  /** Called on the thread that is ending the JVM. */
  public void leave(boolean crashing) {
    if (session != null) {
      sockets.connections().endAll();
      sockets.injector().deliverAll(crashing);
    }
    synchronized (this) {
      leaving = true;
      crashed |= crashing;
      Session stay = session;
      if (stay != null) {
        stay.leave(crashed);
      }
    }
  }

  /** Returns false where the exit has begun and does not wait for a goodbye. */
  private synchronized boolean introduce() {
    introduced = !leaving || session != null;
    return introduced;
  }

  private boolean enter(Visit current, ToAgent.Welcome welcome) {
    Session stay = session;
    boolean resumed = stay != null && stay.token == welcome.token();
    synchronized (this) {
      // The host may have given up waiting meanwhile, and the checker must know that it missed
      // something.
      if (sockets.node().isLate() && !requireNonNull(current.hello).late()) {
        return false;
      }
      stay =
          resumed && stay != null
              ? stay
              : new Session(sockets, current.link, welcome, identity.role(), current.key);
      session = stay;
      if (leaving && !resumed) {
        stay.leave(crashed);
      }
      stay.attach(current.link, welcome, current.wake);
    }
    current.welcomed = true;
    if (!resumed) {
      onJoined.accept(stay.membership());
    }
    return true;
  }

  private static boolean isTimeKnown(RoundTrips trips) {
    return trips.skewUs() == 0
        || trips.shortestUs() <= PRECISE_US
        || trips.samples() >= MAX_TIME_SAMPLES;
  }
}
