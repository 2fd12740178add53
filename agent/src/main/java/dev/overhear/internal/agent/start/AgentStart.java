package dev.overhear.internal.agent.start;

import dev.overhear.internal.agent.host.AgentOptions;
import dev.overhear.internal.agent.host.Log;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the options and installs the hooks. Before {@code main} it touches no network, logging or
 * security provider.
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
    try {
      AgentOptions options = parse(first ? arguments : firstArguments + "," + arguments);
      if (first && options.enabled()) {
        agent = install(instrumentation, false);
      }
      if (agent != null) {
        agent.configure(options);
      }
    } catch (IllegalArgumentException e) {
      Log.stepAside(String.valueOf(e.getMessage()));
    }
  }

  /**
   * Called by name from the premain class, for {@code overhear attach}.
   *
   * @return "joined", "waiting" or "refused", a space, and a sentence for the user
   */
  public static String attach(String arguments, Instrumentation instrumentation)
      throws IOException, UnmodifiableClassException {
    if (agent != null) {
      return "refused it has the agent already";
    }
    try {
      AgentOptions options = parse(arguments);
      if (!options.enabled()) {
        return "refused the agent is switched off there, by the option 'enabled'";
      }
      agent = install(instrumentation, true);
      return agent.joinRunningJvm(options);
    } catch (IllegalArgumentException e) {
      return "refused " + e.getMessage();
    }
  }

  private static AgentOptions parse(String arguments) {
    AgentOptions options = AgentOptions.parse(arguments, System.getProperties(), System.getenv());
    if (options.debug()) {
      Log.enableDebug();
    }
    return options;
  }

  private static Agent install(Instrumentation instrumentation, boolean attaching)
      throws IOException, UnmodifiableClassException {
    // Other systems lay out their vectors of buffers differently.
    String system = System.getProperty("os.name", "");
    if (!system.equals("Linux") && !system.startsWith("Mac")) {
      throw new IllegalArgumentException("the agent does not support " + system);
    }
    Bridge.define(instrumentation);
    return Agent.install(instrumentation, attaching);
  }
}
