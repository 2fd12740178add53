package dev.overhear.internal.agent.premain;

import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/** Starts the agent in a class loader of its own. It never throws: that would abort the JVM. */
public final class Premain {
  private static final String START = "dev.overhear.internal.agent.start.AgentStart";

  private static @Nullable ClassLoader loader;

  private Premain() {}

  public static synchronized void premain(
      @Nullable String arguments, Instrumentation instrumentation) {
    try {
      // A second -javaagent reaches this same class, and so the agent that is already there.
      if (loader == null) {
        loader = new HiddenClassLoader(Premain.class.getProtectionDomain());
      }
      Class.forName(START, true, loader)
          .getMethod("start", String.class, Instrumentation.class)
          .invoke(null, arguments == null ? "" : arguments, instrumentation);
    } catch (Throwable e) {
      Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
      System.err.println("overhear: the agent cannot start (" + cause + "); running unobserved");
    }
  }
}
