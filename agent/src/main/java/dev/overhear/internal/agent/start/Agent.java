package dev.overhear.internal.agent.start;

import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.report.Reporter;
import dev.overhear.internal.agent.transport.JdkDatagrams;
import dev.overhear.internal.agent.transport.JdkTransport;
import dev.overhear.internal.agent.transport.Lifecycle;
import dev.overhear.internal.agent.transport.NettyCopies;
import dev.overhear.internal.agent.transport.NettyDatagrams;
import dev.overhear.internal.agent.transport.NettyTransport;
import dev.overhear.internal.agent.weave.Weaver;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.overhear.DatagramHooks;
import java.overhear.JdkHooks;
import java.overhear.NettyHooks;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sleeps until the host first uses a socket, and then joins the checker. */
final class Agent implements Supplier<@Nullable Sockets>, Consumer<Sockets> {
  private final boolean attached;
  private final Lifecycle lifecycle = new Lifecycle(this);
  private volatile List<String> missingHooks = List.of();
  private volatile @Nullable AgentOptions options;
  private @Nullable Reporter reporter;

  private Agent(boolean attached) {
    this.attached = attached;
  }

  static Agent install(Instrumentation instrumentation, boolean attaching)
      throws UnmodifiableClassException {
    Agent agent = new Agent(attaching);
    Weaver weaver = new Weaver();
    NettyCopies copies = new NettyCopies(agent.lifecycle, weaver, instrumentation);
    JdkHooks.install(new JdkTransport(agent.lifecycle));
    NettyHooks.install(new NettyTransport(agent.lifecycle, copies));
    DatagramHooks.install(
        new JdkDatagrams(agent.lifecycle), new NettyDatagrams(agent.lifecycle, copies));
    agent.missingHooks = weaver.install(instrumentation, attaching);
    return agent;
  }

  void configure(AgentOptions given) {
    options = given;
    // With hooks missing, none may be left to wake the agent, and the user must be told.
    if (given.eager() || !missingHooks.isEmpty()) {
      lifecycle.wake();
    }
  }

  String joinRunningJvm(AgentOptions given) {
    options = given;
    lifecycle.wake();
    return reporter(given).status();
  }

  /**
   * Returns null where the agent is switched off, or on its own thread. The first call waits for
   * the checker.
   */
  @Override
  public @Nullable Sockets get() {
    AgentOptions given = options;
    return given == null || !given.enabled() ? null : reporter(given).awaitFirstAttempt();
  }

  /** What the reporter's thread does before it first looks for the checker. */
  @Override
  public void accept(Sockets sockets) {
    lifecycle.start(sockets, missingHooks, attached);
  }

  private synchronized Reporter reporter(AgentOptions given) {
    if (reporter == null) {
      reporter = Reporter.start(given, this);
    }
    return reporter;
  }
}
