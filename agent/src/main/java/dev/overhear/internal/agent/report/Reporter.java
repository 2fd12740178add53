package dev.overhear.internal.agent.report;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.fault.Injector;
import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.host.Daemons;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToAgent;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import jdk.internal.access.SharedSecrets;
import org.jspecify.annotations.Nullable;

/**
 * Joins the checker and reports to it, on a daemon thread. With no checker, it keeps looking for
 * one.
 */
public final class Reporter implements Runnable {
  /** Covers a JVM that is starved of CPU. An absent checker ends the wait much sooner. */
  private static final long JOIN_MILLIS = 10_000;

  private static final long RETRY_MILLIS = 500;

  /** The exit code that a shell gives a process after SIGKILL. */
  private static final int KILLED = 137;

  /** The JDK runs its ten internal hooks in order. The host's own all run in the second. */
  private static final int LAST_SHUTDOWN_SLOT = 9;

  /** What has to be done in the JVM, on the reporter's thread, while the first socket waits. */
  public interface Host {
    /** Comes before the first look for a checker. */
    void prepare(Sockets sockets);

    void joined(Sockets sockets, Membership membership);
  }

  private final AgentOptions options;
  private final Sockets sockets;
  private final Host host;
  private final Thread thread;
  private final CountDownLatch firstAttempt = new CountDownLatch(1);
  private volatile @Nullable Session session;
  private volatile String status = "waiting the checker has not answered yet";
  private volatile boolean exiting;
  private Handshake.@Nullable Joined last;

  private Reporter(AgentOptions options, Host host) {
    this.options = options;
    this.host = host;
    Node node = new Node();
    sockets = new Sockets(node, new Injector(node, options.allowFaults(), new Flush(true)));
    thread = Daemons.create("overhear-reporter", this);
  }

  public static Reporter start(AgentOptions options, Host host) {
    Reporter reporter = new Reporter(options, host);
    reporter.thread.start();
    return reporter;
  }

  /**
   * Returns the node's sockets, once it has joined or failed to. On the reporter's own thread,
   * null.
   */
  public @Nullable Sockets awaitFirstAttempt() {
    if (Thread.currentThread().equals(thread)) {
      return null;
    }
    if (firstAttempt.getCount() > 0 && !Waits.await(firstAttempt, JOIN_MILLIS)) {
      missed("it did not answer in time");
    }
    return sockets;
  }

  /** "joined" or "waiting", a space, and a sentence for the user. */
  public String status() {
    return status;
  }

  @Override
  public void run() {
    try {
      host.prepare(sockets);
      atExit(new Flush(false));
      while (!exiting) {
        attempt();
        Waits.await(new CountDownLatch(1), RETRY_MILLIS);
      }
    } catch (Throwable e) {
      Log.bug(e);
    } finally {
      firstAttempt.countDown();
    }
  }

  private void attempt() {
    String keyFile = options.keyFile();
    try {
      SharedKey key = SharedKey.read(keyFile == null ? SharedKey.defaultFile() : Path.of(keyFile));
      try (CheckerSocket socket =
          new CheckerSocket(
              new InetSocketAddress(
                  InetAddress.getByName(options.checkerHost()), options.checkerPort()),
              key)) {
        boolean late = sockets.node().isLate();
        last = Handshake.perform(socket, options, late, last);
        // The host may have given up waiting meanwhile, and the checker must know that it missed
        // something.
        if (begin(socket, last.welcome(), key, late)) {
          host.joined(sockets, requireNonNull(sockets.node().membership()));
          missed(requireNonNull(session).run(firstAttempt));
        }
      }
    } catch (IOException e) {
      missed(String.valueOf(e.getMessage()));
    } finally {
      session = null;
    }
  }

  private synchronized boolean begin(
      CheckerSocket socket, ToAgent.Welcome welcome, SharedKey key, boolean late) {
    if (late != sockets.node().isLate() || exiting) {
      return false;
    }
    session = new Session(socket, welcome, Handshake.roleOf(options), key, sockets);
    status =
        "joined it reports to the checker at "
            + options.checker()
            + " as the node "
            + welcome.node();
    Log.debug(status);
    return true;
  }

  private synchronized void missed(String reason) {
    sockets.node().becomeLate();
    String trouble = "cannot report to the checker at " + options.checker() + ": " + reason;
    status = "waiting " + trouble;
    if (!reason.equals(Session.EXITED)) {
      Log.warnOnce("checker", trouble + (exiting ? "" : "; running unobserved until it can"));
    }
    firstAttempt.countDown();
  }

  // The host's shutdown hooks often say goodbye to its peers, so the flush must come after them.
  private static void atExit(Runnable flush) {
    try {
      SharedSecrets.getJavaLangAccess().registerShutdownHook(LAST_SHUTDOWN_SLOT, true, flush);
    } catch (InternalError slotTaken) {
      Runtime.getRuntime().addShutdownHook(new Thread(flush, "overhear-flush"));
    }
  }

  private final class Flush implements Runnable {
    private final boolean crashing;

    Flush(boolean crashing) {
      this.crashing = crashing;
    }

    @Override
    public void run() {
      exiting = true;
      Session current = session;
      if (current != null && !current.flush(crashing)) {
        missed("it did not take the last events in time");
      }
      if (crashing) {
        Runtime.getRuntime().halt(KILLED);
      }
    }
  }
}
