package dev.overhear.internal.agent.premain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.security.ProtectionDomain;
import org.jspecify.annotations.Nullable;

/**
 * Starts the agent in a class loader of its own. It never throws, since that would abort the JVM.
 * It is compiled for Java 8, and so names no other class of ours.
 */
public final class Premain {
  private static final String LOADER = "dev.overhear.internal.agent.premain.HiddenClassLoader";
  private static final String START = "dev.overhear.internal.agent.start.AgentStart";

  private static @Nullable ClassLoader loader;

  private Premain() {}

  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    String refusal = start("start", arguments == null ? "" : arguments, instrumentation);
    if (refusal != null) {
      System.err.println(
          "overhear: " + refusal.substring(refusal.indexOf(' ') + 1) + "; running unobserved");
    }
  }

  /** The arguments may start with a line that names a file for the answer. */
  public static void agentmain(@Nullable String arguments, Instrumentation instrumentation) {
    String given = arguments == null ? "" : arguments;
    int lineEnd = given.indexOf('\n');
    String answer = String.valueOf(start("attach", given.substring(lineEnd + 1), instrumentation));
    try {
      Files.write(
          Paths.get(given.substring(0, Math.max(0, lineEnd))),
          answer.getBytes(UTF_8),
          StandardOpenOption.WRITE);
    } catch (IOException | RuntimeException e) {
      System.err.println("overhear: " + answer.substring(answer.indexOf(' ') + 1));
    }
  }

  /** Returns the answer of a method of the agent's, if it has one, or a refusal. */
  private static synchronized @Nullable String start(
      String method, String arguments, Instrumentation instrumentation) {
    try {
      String version = System.getProperty("java.specification.version", "");
      if (version.startsWith("1.") || Integer.parseInt(version) < 17) {
        return "refused the agent needs Java 17 or later, and this is Java " + version;
      }
      // A second -javaagent reaches this same class, and so the agent that is already there.
      if (loader == null) {
        loader =
            Class.forName(LOADER)
                .asSubclass(ClassLoader.class)
                .getDeclaredConstructor(ProtectionDomain.class)
                .newInstance(Premain.class.getProtectionDomain());
      }
      return (String)
          Class.forName(START, true, loader)
              .getMethod(method, String.class, Instrumentation.class)
              .invoke(null, arguments, instrumentation);
    } catch (Throwable e) {
      return "refused the agent cannot start ("
          + (e instanceof InvocationTargetException ? e.getCause() : e)
          + ")";
    }
  }
}
