package dev.overhear.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JVM that a test has launched under the agent. */
public final class Jvm {
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final long POLL_MILLIS = 20;

  private final String name;
  private final Process process;
  private final Path output;

  Jvm(String name, Process process, Path output) {
    this.name = name;
    this.process = process;
    this.output = output;
  }

  /** For writing to its stdin, and for killing it. */
  public Process process() {
    return process;
  }

  /** All that it has written so far, to stdout and stderr. */
  public String output() {
    try {
      return new String(Files.readAllBytes(output), Charset.defaultCharset());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Waits up to a minute for a whole line in which the pattern is found, and returns the match's
   * first group, or else the match.
   */
  public String awaitOutput(String regex) throws InterruptedException {
    Pattern pattern = Pattern.compile(regex);
    long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
    for (boolean last = false; !last; process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      last = !process.isAlive() || System.nanoTime() > deadlineNs;
      String text = output();
      Matcher found = pattern.matcher(text.substring(0, text.lastIndexOf('\n') + 1));
      if (found.find()) {
        return found.group(Math.min(1, found.groupCount()));
      }
    }
    throw new AssertionError(name + " did not print '" + regex + "', but:\n" + output());
  }

  /** Waits up to a minute for it to exit, and returns its exit code. */
  public int awaitExit() throws InterruptedException {
    if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new AssertionError(name + " did not exit; it printed:\n" + output());
    }
    return process.exitValue();
  }
}
