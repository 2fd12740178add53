package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.ConfigReader;
import dev.overhear.internal.checker.panel.Panel;
import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.internal.checker.report.Terminal;
import dev.overhear.internal.checker.store.ExportFormat;
import dev.overhear.internal.checker.store.Recorder;
import dev.overhear.internal.checker.store.Retention;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.store.Timeline;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.web.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One checking of one trace, live or stored: from the options to the reports. */
final class Checking {
  /** How the trace comes. */
  enum Mode {
    STORED,
    /** Stored, and shown on the page afterwards. */
    VIEWED,
    RUN,
    /** Live, with properties that may be reloaded. */
    SERVED,
    /** The same, and passed on whole to a parent or a topic. */
    RELAYED,
    /** Stored, and checked by a Flink job. */
    DELEGATED
  }

  private static final long MAX_LIVE_TIMELINE_BYTES = 64L << 20;

  final CheckOptions options;
  final Notes notes;
  final Terminal terminal;
  final PropertySources sources;

  /** What the sources were like when they were first read. */
  final List<String> loadedState;

  final Announcements announcements;
  final Panel panel;
  final Timeline timeline;
  final ChildVerdicts children;

  private final Config whole;
  private final Config config;
  private final TraceSink sink;
  private final CompletableFuture<Void> stop = new CompletableFuture<>();
  private volatile Map<String, Long> constants;
  private @Nullable Recorder recorder;
  private Needs needs;
  private boolean hasChildren;

  /**
   * Reads and checks all that the options name. The traces are files that must not be overwritten.
   */
  Checking(
      CheckOptions options,
      Mode mode,
      List<Path> traces,
      Terminal terminal,
      Consumer<String> teller) {
    this.options = options;
    this.terminal = terminal;
    notes = new Notes(teller);
    sources = new PropertySources(options);
    PropertySet set = sources.load();
    loadedState = sources.state();
    constants = set.constants();
    whole =
        options.config == null ? Config.DEFAULT : ConfigReader.read(options.config, set.decoders);
    // A property that is loaded later may need anything.
    boolean forOthers = options.recording != null || mode == Mode.RELAYED;
    config =
        !forOthers && (mode != Mode.SERVED || whole.report() != null)
            ? set.interests.narrow(whole)
            : whole;
    needs =
        forOthers || whole.report() == Config.Reporting.ALL ? Needs.ALL : Needs.of(set.definitions);
    options.prepareOutputs(traces);
    set.warnings.forEach(teller);

    long heap = Runtime.getRuntime().maxMemory();
    announcements =
        new Announcements(
            options, terminal, notes, options.failFast ? () -> stop.complete(null) : () -> {});
    panel = new Panel(heap / 2, announcements, notes::notice);
    children = new ChildVerdicts(announcements);
    if (mode != Mode.DELEGATED) {
      panel.start(set.definitions, set.failures);
    }
    boolean live = mode == Mode.RUN || mode == Mode.SERVED || mode == Mode.RELAYED;
    timeline = new Timeline(live ? Math.min(heap / 16, MAX_LIVE_TIMELINE_BYTES) : heap / 4);
    if (live) {
      sink = TraceSink.all(List.of(timeline, panel, announcements));
    } else {
      sink =
          mode == Mode.VIEWED || options.wantsPage()
              ? TraceSink.all(List.of(timeline, panel))
              : panel;
    }
  }

  Checking(CheckOptions options, Mode mode, List<Path> traces) {
    this(options, mode, traces, Console.terminal(), Console::tell);
  }

  Config config() {
    return config;
  }

  /** Where the trace goes, apart from the recording. */
  TraceSink sink() {
    return sink;
  }

  /**
   * Starts a new recording if one is wanted, and returns where the trace goes. Call it once nothing
   * else can fail.
   */
  TraceSink start(TraceSink rest, Retention retention, boolean live) {
    Recorder created =
        options.recording == null
            ? null
            : Recorder.create(options.recording, retention, live, notes::notice);
    start(created);
    return created == null ? rest : TraceSink.all(List.of(created, rest));
  }

  /** From here on violations are told of, and the timeout runs. */
  void start(@Nullable Recorder used) {
    recorder = used;
    announcements.start(used == null ? () -> {} : used::flush);
    if (options.timeoutUs != null) {
      CompletableFuture.delayedExecutor(options.timeoutUs, TimeUnit.MICROSECONDS)
          .execute(() -> stop.complete(null));
    }
  }

  /** Completes when {@code --fail-fast} or {@code --timeout} says to stop. */
  CompletableFuture<Void> stop() {
    return stop;
  }

  /** Why the recording has stopped, if it has. */
  @Nullable String recordingFailure() {
    InputException failure = recorder == null ? null : recorder.failure();
    return failure == null ? null : failure.getMessage();
  }

  boolean reportsEnoughFor(PropertySet set) {
    return config.equals(whole) || set.interests.isServedBy(config, whole);
  }

  Map<String, Long> constants() {
    return constants;
  }

  /** For a trace that has ended. */
  Status statusOf(Report report) {
    return new Status(report, timeline.pages(), constants, null);
  }

  /** What children are to pass on. From then on, no properties can be loaded that need more. */
  synchronized Needs askOfChildren() {
    hasChildren = true;
    return needs;
  }

  /** Returns false if children leave out events that these properties need. */
  synchronized boolean needAlso(PropertySet set) {
    Needs wanted = Needs.of(set.definitions);
    if (!hasChildren && !needs.covers(Needs.ALL)) {
      needs = wanted;
    }
    return needs.covers(wanted);
  }

  /** The verdicts so far, with those of the children. */
  Report interim() {
    return children.addTo(panel.report(false), false);
  }

  List<String> replace(PropertySet set) {
    constants = set.constants();
    return panel.replace(set.definitions, timeline::replay);
  }

  /**
   * Gives the verdicts, and writes them to the files. A file that fails costs neither the verdicts
   * nor the other files.
   */
  Outcome finish(Report.Faults faults, UnaryOperator<Report> completion) {
    Report verdicts = children.addTo(completion.apply(panel.report(true)), true);
    announcements.finish();
    Report report = verdicts.with(notes.all(), faults);
    List<Runnable> writes = new ArrayList<>(List.of(this::closeRecording));
    options.reports.forEach(
        file -> writes.add(() -> ReportFormat.of(file).write(statusOf(report), file)));
    boolean written = true;
    for (Runnable write : writes) {
      try {
        write.run();
      } catch (InputException e) {
        notes.tell(String.valueOf(e.getMessage()));
        written = false;
      }
    }
    return new Outcome(report, false, written);
  }

  private void closeRecording() {
    Path file = options.recording;
    if (recorder == null || file == null) {
      return;
    }
    recorder.close();
    // A line carries the marks that follow its event, so JSON Lines can only be written afterwards.
    if (options.recordsLines()) {
      try (StoredTrace trace = StoredTrace.read(List.of(file))) {
        ExportFormat.JSONL.write(file, trace);
      }
    }
  }
}
