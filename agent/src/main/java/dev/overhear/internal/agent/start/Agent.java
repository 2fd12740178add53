package dev.overhear.internal.agent.start;

import dev.overhear.internal.agent.connection.Sockets;
import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.node.Membership;
import dev.overhear.internal.agent.report.Reporter;
import dev.overhear.internal.agent.tap.Taps;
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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sleeps until the host first uses a socket, and then joins the checker. */
final class Agent implements Supplier<@Nullable Sockets>, Reporter.Host {
  private final Instrumentation instrumentation;
  private final boolean attached;
  private final Lifecycle lifecycle = new Lifecycle(this);
  private volatile List<String> missingHooks = List.of();
  private volatile @Nullable AgentOptions options;
  private @Nullable Reporter reporter;
  private @Nullable Taps taps;

  private Agent(Instrumentation instrumentation, boolean attached) {
    this.instrumentation = instrumentation;
    this.attached = attached;
  }

  static Agent install(Instrumentation instrumentation, boolean attaching)
      throws UnmodifiableClassException {
    Agent agent = new Agent(instrumentation, attaching);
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

  @Override
  public void prepare(Sockets sockets) {
    lifecycle.start(sockets, missingHooks, attached);
  }

  @Override
  public void joined(Sockets sockets, Membership membership) {
    if (taps == null && (!membership.config().taps().isEmpty() || membership.config().hasTls())) {
      taps = new Taps(instrumentation, sockets.connections(), lifecycle::connectionOf);
    }
    if (taps != null) {
      taps.follow(sockets.node(), membership);
    }
  }

  private synchronized Reporter reporter(AgentOptions given) {
    if (reporter == null) {
      reporter = Reporter.start(given, this);
    }
    return reporter;
  }
}
