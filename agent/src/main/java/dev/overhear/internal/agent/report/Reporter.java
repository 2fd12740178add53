package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Waits;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToAgent;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import jdk.internal.access.SharedSecrets;
import org.jspecify.annotations.Nullable;

/** Joins the checker and reports to it, on a daemon thread. */
public final class Reporter implements Runnable {
  /** Covers a JVM that is starved of CPU. An absent checker ends the wait much sooner. */
  private static final long JOIN_MILLIS = 10_000;

  /** The JDK runs its ten internal hooks in order. The host's own all run in the second. */
  private static final int LAST_SHUTDOWN_SLOT = 9;

  private final AgentOptions options;
  private final CountDownLatch decided = new CountDownLatch(1);
  private volatile @Nullable Connections connections;

  private Reporter(AgentOptions options) {
    this.options = options;
  }

  public static Reporter start(AgentOptions options) {
    Reporter reporter = new Reporter(options);
    // In the root group and without inherited state, so that it pins nothing of the host.
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    Thread thread = new Thread(group, reporter, "overhear-reporter", 0, false);
    thread.setContextClassLoader(null);
    thread.setDaemon(true);
    thread.start();
    return reporter;
  }

  /** Returns the node's connections, or null if it could not join. */
  public @Nullable Connections awaitJoined() {
    if (decided.getCount() > 0 && !Waits.await(decided, JOIN_MILLIS) && decide(null)) {
      Log.stepAside("could not join the checker at " + options.checker() + " in time");
    }
    return connections;
  }

  @Override
  public void run() {
    try {
      String keyFile = options.keyFile();
      report(SharedKey.read(keyFile == null ? SharedKey.defaultFile() : Path.of(keyFile)));
    } catch (IOException e) {
      Log.stepAside("cannot report to the checker at " + options.checker() + ": " + e.getMessage());
    } catch (Throwable e) {
      Log.bug(e);
    } finally {
      decide(null);
    }
  }

  private void report(SharedKey key) throws IOException {
    InetSocketAddress address =
        new InetSocketAddress(InetAddress.getByName(options.checkerHost()), options.checkerPort());
    try (CheckerSocket socket = new CheckerSocket(address, key)) {
      ToAgent.Welcome welcome = Handshake.perform(socket, options);
      Session session = new Session(socket, options.checker(), welcome, key);
      Log.debug("joined the checker at " + options.checker() + " as " + welcome.node());
      atExit(new Flush(session));
      // A node that joined after the host stopped waiting has missed traffic, so it stays silent.
      if (decide(session.connections())) {
        session.run();
      }
    }
  }

  private synchronized boolean decide(@Nullable Connections joined) {
    boolean first = decided.getCount() > 0;
    if (first) {
      connections = joined;
      decided.countDown();
    }
    return first;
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
    private final Session session;

    Flush(Session session) {
      this.session = session;
    }

    @Override
    public void run() {
      if (connections != null) {
        session.flush();
      }
    }
  }
}
