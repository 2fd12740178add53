package dev.overhear.internal.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test started. Its output goes to files, so it never blocks on a pipe. */
public final class Child {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final Path out;
  private final Path err;

  Child(Launch launch, Path out, Path err) throws IOException {
    this.out = out;
    this.err = err;
    process = launch.builder().redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  public long pid() {
    return process.pid();
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  public String out() {
    return read(out);
  }

  /** Without the JVM's own line about JAVA_TOOL_OPTIONS. */
  public String err() {
    return read(err).replaceAll("(?m)^Picked up .*\n", "");
  }

  /** Waits for a whole line on stdout that matches, and returns its first group, if it has one. */
  public String awaitOut(String regex) {
    Pattern pattern = Pattern.compile(regex + "(?=.*\n)");
    await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .until(() -> pattern.matcher(out()).find() || !process.isAlive());
    Matcher found = pattern.matcher(out());
    assertThat(found.find()).as("'%s' in the output of %s", regex, this).isTrue();
    return found.group(found.groupCount() > 0 ? 1 : 0);
  }

  public void sendLine(String line) throws IOException {
    process.getOutputStream().write((line + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  public int awaitExit() {
    try {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("the exit of %s", this)
          .isTrue();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
    return process.exitValue();
  }

  public Child exits(int code) {
    assertThat(awaitExit()).as("the exit code of %s", this).isEqualTo(code);
    return this;
  }

  /** Sends SIGTERM. */
  public Child terminate() {
    process.toHandle().destroy();
    return this;
  }

  /** Sends SIGKILL, to its descendants too. */
  public void kill() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.toHandle().destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
    awaitExit();
  }

  @Override
  public String toString() {
    return "process " + pid() + "\n--- stdout\n" + tail(out()) + "--- stderr\n" + tail(err());
  }

  private static String tail(String text) {
    return text.substring(Math.max(0, text.length() - 4_000));
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
