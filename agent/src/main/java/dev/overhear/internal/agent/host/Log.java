package dev.overhear.internal.agent.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Writes to the process's stderr, not to System.err, which the host may have sent to a socket. */
public final class Log {
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();
  private static final OutputStream STDERR = new FileOutputStream(FileDescriptor.err);

  private static volatile boolean debugging;

  private Log() {}

  public static void enableDebug() {
    debugging = true;
  }

  /** Prints one line, unless there has been one on this topic. */
  public static void warnOnce(String topic, String message) {
    if (WARNED.add(topic)) {
      print(message);
    }
  }

  /** Says why the agent does nothing in this JVM. */
  public static void stepAside(String reason) {
    warnOnce("aside", reason + "; running unobserved");
  }

  /** Reports a fault of the agent that the host must not see as an exception. */
  public static void bug(Throwable fault) {
    warnOnce("bug", "internal error: " + fault + "; run with debug=true for its stack trace");
    if (debugging) {
      StringWriter trace = new StringWriter();
      fault.printStackTrace(new PrintWriter(trace));
      print(trace.toString());
    }
  }

  public static void debug(String message) {
    if (debugging) {
      print(message);
    }
  }

  private static void print(String message) {
    try {
      STDERR.write(("overhear: " + message + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      // With stderr closed there is nobody to tell.
    }
  }
}
