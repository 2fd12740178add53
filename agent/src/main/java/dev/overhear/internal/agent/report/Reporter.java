package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.fault.Injector;
import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.host.Daemons;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.ProcessIdentity;
import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToChecker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import jdk.internal.access.SharedSecrets;
import org.jspecify.annotations.Nullable;

/**
 * Drives the attendant over real sockets, on a daemon thread. With no checker, it keeps looking for
 * one.
 */
public final class Reporter implements Runnable {
  /** Covers a JVM that is starved of CPU. An absent checker ends the wait much sooner. */
  private static final long JOIN_MILLIS = 10_000;

  private static final long RETRY_MILLIS = 500;
  private static final long EXIT_MILLIS = 3_000;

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
  private final Attendant attendant;
  private final CountDownLatch firstAttempt = new CountDownLatch(1);
  private final CountDownLatch exitBegun = new CountDownLatch(1);
  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile @Nullable CheckerSocket socket;
  private volatile String status = "waiting the checker has not answered yet";

  private Reporter(AgentOptions options, Host host) {
    this.options = options;
    this.host = host;
    Node node = new Node();
    sockets = new Sockets(node, new Injector(node, options.allowFaults(), new Flush(true)));
    attendant = new Attendant(sockets, identity(options), new Joining());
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
      // A node that exits between two attempts makes one more, for the events that it has kept.
      for (boolean last = !atExit(new Flush(false)); !last; ) {
        String trouble = attempt();
        missed(trouble);
        last =
            attendant.isLeaving()
                || (Waits.await(exitBegun, RETRY_MILLIS) && attendant.name() == null);
      }
    } catch (Throwable e) {
      Log.bug(e);
    } finally {
      firstAttempt.countDown();
      finished.countDown();
    }
  }

  /** Reports over one link for as long as that works, and returns why it no longer does. */
  private String attempt() {
    String keyFile = options.keyFile();
    try {
      SharedKey key = SharedKey.read(keyFile == null ? SharedKey.defaultFile() : Path.of(keyFile));
      try (CheckerSocket current =
          new CheckerSocket(
              new InetSocketAddress(
                  InetAddress.getByName(options.checkerHost()), options.checkerPort()),
              key)) {
        socket = current;
        attendant.begin(current.link(), key, current);
        String trouble = null;
        while (trouble == null) {
          trouble = attendant.listen(current.exchange(attendant.speak()));
          if (firstAttempt.getCount() > 0 && attendant.isSettledIn()) {
            firstAttempt.countDown();
          }
        }
        return trouble;
      }
    } catch (IOException e) {
      return String.valueOf(e.getMessage());
    } finally {
      attendant.end();
    }
  }

  private void missed(String reason) {
    attendant.missed();
    String trouble = "cannot report to the checker at " + options.checker() + ": " + reason;
    status = "waiting " + trouble;
    if (!reason.equals(Attendant.EXITED)) {
      String outlook =
          attendant.name() == null
              ? "; running unobserved until it can"
              : "; keeping events until it can";
      Log.warnOnce("checker", trouble + (exitBegun.getCount() == 0 ? "" : outlook));
    }
    firstAttempt.countDown();
  }

  private static ToChecker.Hello identity(AgentOptions options) {
    String main = ProcessIdentity.mainClassName();
    return new ToChecker.Hello(
        Objects.toString(options.node(), main),
        options.node() != null,
        Objects.toString(options.role(), main),
        ProcessHandle.current().pid(),
        ProcessIdentity.network(),
        false,
        Objects.toString(options.id(), ""),
        options.allowFaults(),
        0,
        0);
  }

  /** Returns false if the JVM is about to halt. */
  private static boolean atExit(Runnable flush) {
    try {
      afterTheHostsHooks(flush);
      return true;
    } catch (IllegalStateException tooLate) {
      return false;
    }
  }

  // The host's shutdown hooks often say goodbye to its peers, so the flush must come after them.
  private static void afterTheHostsHooks(Runnable flush) {
    try {
      SharedSecrets.getJavaLangAccess().registerShutdownHook(LAST_SHUTDOWN_SLOT, true, flush);
    } catch (InternalError slotTaken) {
      Runtime.getRuntime().addShutdownHook(new Thread(flush, "overhear-flush"));
    }
  }

  private final class Joining implements Consumer<Membership> {
    @Override
    public void accept(Membership membership) {
      status =
          "joined it reports to the checker at "
              + options.checker()
              + " as the node "
              + attendant.name();
      Log.debug(status);
      host.joined(sockets, membership);
    }
  }

  private final class Flush implements Runnable {
    private final boolean crashing;

    Flush(boolean crashing) {
      this.crashing = crashing;
    }

    @Override
    public void run() {
      attendant.leave(crashing);
      exitBegun.countDown();
      CheckerSocket current = socket;
      if (current != null && attendant.isKnown()) {
        current.run();
        if (!Waits.await(finished, EXIT_MILLIS)) {
          missed("it did not take the last events in time");
        }
      }
      if (crashing) {
        Runtime.getRuntime().halt(KILLED);
      }
    }
  }
}
