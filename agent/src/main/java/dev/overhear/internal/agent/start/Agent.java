package dev.overhear.internal.agent.start;

import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.report.Reporter;
import dev.overhear.internal.agent.transport.JdkTransport;
import dev.overhear.internal.agent.transport.NettyTransport;
import dev.overhear.internal.agent.transport.SocketTable;
import dev.overhear.internal.agent.weave.Weaver;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.overhear.JdkHooks;
import java.overhear.NettyHooks;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sleeps until the host first uses a TCP socket, and then joins the checker. */
final class Agent implements Supplier<@Nullable Connections> {
  private volatile @Nullable AgentOptions options;
  private @Nullable Reporter reporter;

  private Agent() {}

  /** Weaves the hooks. Returns null, after saying why, where this JVM cannot be observed. */
  static @Nullable Agent install(Instrumentation instrumentation)
      throws UnmodifiableClassException {
    Agent agent = new Agent();
    SocketTable table = new SocketTable();
    Weaver weaver = new Weaver();
    JdkHooks.install(new JdkTransport(table, agent));
    NettyHooks.install(new NettyTransport(table, agent, weaver, instrumentation));
    List<String> missing = weaver.install(instrumentation);
    if (!missing.isEmpty()) {
      Log.stepAside("this JDK has no place for the hooks " + missing);
      return null;
    }
    return agent;
  }

  void configure(AgentOptions given) {
    options = given;
    if (given.eager() && get() != null) {
      Log.debug("joined before main");
    }
  }

  /** Returns the node's connections, or null where it runs unobserved. The first call waits. */
  @Override
  public @Nullable Connections get() {
    AgentOptions given = options;
    return given == null || !given.enabled() ? null : wake(given).awaitJoined();
  }

  private synchronized Reporter wake(AgentOptions given) {
    if (reporter == null) {
      reporter = Reporter.start(given);
    }
    return reporter;
  }
}
