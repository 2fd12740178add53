package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.ConfigReader;
import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.report.JsonReport;
import dev.overhear.internal.checker.report.Terminal;
import dev.overhear.internal.checker.store.ExportFormat;
import dev.overhear.internal.checker.store.Recorder;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Violation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One checking of one trace, live or stored: from the options to the reports. */
final class Checking {
  private static final int MAX_NOTICES = 100;

  private final CheckOptions options;
  private final Config config;
  private final Terminal terminal = new Terminal(Console.OUT);
  private final Monitor monitor = new Monitor(Runtime.getRuntime().maxMemory() / 2, this::violated);
  private final List<TraceSink> sinks = new ArrayList<>(List.of(monitor));
  private final Set<String> notices = new LinkedHashSet<>();
  private final CompletableFuture<Void> stop = new CompletableFuture<>();
  private @Nullable Recorder recorder;

  /**
   * Reads and checks all that the options name. The traces are files that must not be overwritten.
   */
  Checking(CheckOptions options, List<Path> traces) {
    this.options = options;
    PropertyLoader loader = new PropertyLoader(monitor);
    options.plugins.forEach(loader::addPlugins);
    Config whole =
        options.config == null
            ? Config.DEFAULT
            : ConfigReader.read(options.config, loader.decoders());
    options.specs.forEach(loader::addSpec);
    config = options.recording == null ? loader.interests().narrow(whole) : whole;

    List<Path> inputs = new ArrayList<>(traces);
    inputs.addAll(options.plugins);
    inputs.addAll(options.specs);
    Stream.of(options.config, options.keyFile).filter(Objects::nonNull).forEach(inputs::add);
    for (Path report : options.reports) {
      if (!OutputFiles.hasExtension(report, ".json")) {
        throw new InputException(
            "cannot write the report " + report + ": its name must end in .json");
      }
      OutputFiles.prepare(report, inputs);
    }
    if (options.recording != null) {
      OutputFiles.prepare(options.recording, inputs);
    }
  }

  Config config() {
    return config;
  }

  /** Where the trace goes. */
  TraceSink sink() {
    return TraceSink.all(sinks);
  }

  /**
   * Opens the recording and starts the timeout. Call it once nothing else can fail, before any
   * event.
   */
  void start() {
    if (options.recording != null) {
      recorder = new Recorder(options.recording);
      sinks.add(recorder);
    }
    if (options.timeoutUs != null) {
      CompletableFuture.delayedExecutor(options.timeoutUs, TimeUnit.MICROSECONDS)
          .execute(() -> stop.complete(null));
    }
  }

  /** Completes when {@code --fail-fast} or {@code --timeout} says to stop. */
  CompletableFuture<Void> stop() {
    return stop;
  }

  /** Keeps something for the report's notes, and returns whether it is news. */
  synchronized boolean note(String text) {
    return notices.size() < MAX_NOTICES && notices.add(text);
  }

  /** Tells the user something at once, and again in the report. */
  void notice(String text) {
    if (note(text)) {
      Console.tell(text);
    }
  }

  void cutShort(String reason) {
    monitor.cutShort(reason);
  }

  /** Gives the verdicts, and writes them to the files. */
  synchronized Report finish(Report.Faults faults) {
    Report report = monitor.finish().with(List.copyOf(notices), faults);
    try {
      options.reports.forEach(file -> JsonReport.write(report, file));
    } finally {
      closeRecording();
    }
    return report;
  }

  private void closeRecording() {
    Path file = options.recording;
    if (recorder == null || file == null) {
      return;
    }
    recorder.close();
    // A line carries the marks that follow its event, so JSON Lines can only be written afterwards.
    if (OutputFiles.hasExtension(file, ".jsonl")) {
      try (StoredTrace trace = StoredTrace.read(List.of(file))) {
        ExportFormat.JSONL.write(file, trace);
      }
    }
  }

  private void violated(String property, String description, Violation violation) {
    terminal.violated(property, description, violation);
    if (options.failFast) {
      stop.complete(null);
    }
  }
}
