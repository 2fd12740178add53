package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs a command with every JVM under it observed by a checker of its own. */
final class ObservedRun {
  static final String CHECKER_VARIABLE = "OVERHEAR_CHECKER";
  static final String KEY_VARIABLE = "OVERHEAR_KEY_FILE";
  private static final String TOOL_OPTIONS = "JAVA_TOOL_OPTIONS";
  private static final long POLITE_SECONDS = 5;

  /** The exit codes of a command that SIGINT or SIGTERM has ended. */
  private static final Set<Integer> SIGNALLED = Set.of(130, 143);

  private static final long SIGNAL_SECONDS = 2;

  /** JVMs that the command did not wait for get this long to stop. */
  private static final long GRACE_US = 1_000_000;

  private ObservedRun() {}

  /** The callbacks get the process once it has started, and the URL of the page. */
  static Outcome run(
      CheckOptions options,
      LiveOptions live,
      ProcessBuilder command,
      Consumer<Process> onStart,
      Consumer<String> onPage) {
    Checking checking = new Checking(options, Checking.Mode.RUN, List.of());
    Path keyFile =
        options.keyFile != null ? options.keyFile.toAbsolutePath() : KeyFiles.temporary();
    try (LiveRun run =
        new LiveRun(
            checking,
            live,
            new TreeOptions(),
            KeyFiles.readOrCreate(keyFile),
            true,
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            live.httpOr(0))) {
      CompletableFuture<Void> signal = Signals.received();
      InetSocketAddress address = run.checker.address();
      run.open(false);
      command
          .environment()
          .merge(
              TOOL_OPTIONS,
              quoted(agentFlag(Installation.agentJar(), address, keyFile)),
              (theirs, ours) -> ours + " " + theirs);
      // For a command that calls 'overhear fault'.
      command.environment().put(CHECKER_VARIABLE, Words.address(address));
      command.environment().put(KEY_VARIABLE, keyFile.toString());
      Process process = start(command);
      boolean failed = false;
      try {
        onPage.accept(run.web.pageUrl());
        onStart.accept(process);
        CompletableFuture.anyOf(process.onExit(), checking.stop(), signal, run.checker.crash())
            .join();
        if (process.isAlive() || isInterrupted(process, signal)) {
          run.checker.cut();
          checking.notes.keep(
              "the command was ended early, so deadlines after that were not judged");
        } else if (process.exitValue() != 0) {
          failed = true;
          checking.notes.keep("the command failed with exit code " + process.exitValue());
        }
      } finally {
        endTree(process);
      }
      Outcome outcome = run.finish(GRACE_US, "still running when the command ended");
      return new Outcome(outcome.report(), failed, outcome.written());
    } finally {
      if (options.keyFile == null) {
        KeyFiles.delete(keyFile);
      }
    }
  }

  static String agentFlag(Path jar, InetSocketAddress checker, Path keyFile) {
    return "-javaagent:"
        + jar
        + "=checker="
        + Words.address(checker)
        + ",key-file="
        + keyFile
        + ",allow-faults=true";
  }

  /** A signal to the whole group may end the command before this JVM has acted on its own. */
  private static boolean isInterrupted(Process ended, CompletableFuture<Void> signal) {
    long seconds = SIGNALLED.contains(ended.exitValue()) ? SIGNAL_SECONDS : 0;
    return signal
        .thenApply(none -> true)
        .completeOnTimeout(false, seconds, TimeUnit.SECONDS)
        .join();
  }

  private static String quoted(String flag) {
    // The JVM splits this variable at spaces, and takes either kind of quote.
    char quote = flag.contains("\"") ? '\'' : '"';
    return flag.matches(".*[\\s'\"].*") ? quote + flag + quote : flag;
  }

  private static Process start(ProcessBuilder command) {
    try {
      return command.start();
    } catch (IOException e) {
      String reason =
          String.valueOf((e.getCause() != null ? e.getCause() : e).getMessage())
              .replaceFirst("^.*error[=:] ?\\d+,? ", "");
      throw new InputException("cannot start '" + command.command().get(0) + "': " + reason, e);
    }
  }

  private static void endTree(Process process) {
    if (!process.isAlive()) {
      return;
    }
    // Listed first, since a parent's death hides its children.
    List<ProcessHandle> tree =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    tree.forEach(ProcessHandle::destroy);
    long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(POLITE_SECONDS);
    while (tree.stream().anyMatch(ProcessHandle::isAlive) && System.nanoTime() < deadlineNs) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
    }
    tree.stream()
        .filter(ProcessHandle::isAlive)
        .flatMap(survivor -> Stream.concat(Stream.of(survivor), survivor.descendants()))
        .toList()
        .forEach(ProcessHandle::destroyForcibly);
  }
}
