package dev.overhear.internal.agent.start;

import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.host.Log;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the options and installs the hooks. It touches no network, logging or security provider.
 */
public final class AgentStart {
  private static @Nullable String firstArguments;
  private static @Nullable Agent agent;

  private AgentStart() {}

  /** Called by name from the premain class, once for each {@code -javaagent} flag. */
  public static void start(String arguments, Instrumentation instrumentation)
      throws IOException, UnmodifiableClassException {
    boolean first = firstArguments == null;
    if (first) {
      firstArguments = arguments;
    } else {
      Log.warnOnce("twice", "the agent is loaded twice; it runs once, and the earlier options win");
    }
    AgentOptions options;
    try {
      String all = first ? arguments : firstArguments + "," + arguments;
      options = AgentOptions.parse(all, System.getProperties(), System.getenv());
    } catch (IllegalArgumentException e) {
      Log.stepAside(String.valueOf(e.getMessage()));
      return;
    }
    if (options.debug()) {
      Log.enableDebug();
    }
    if (first && options.enabled()) {
      Bridge.define(instrumentation);
      agent = Agent.install(instrumentation);
    }
    if (agent != null) {
      agent.configure(options);
    }
  }
}
