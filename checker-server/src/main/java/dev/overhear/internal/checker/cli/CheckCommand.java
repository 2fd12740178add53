package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.store.Reading;
import dev.overhear.internal.checker.store.Retention;
import dev.overhear.internal.checker.store.SortedRecording;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    footerHeading = "%nExample:%n",
    footer = {"  overhear check run.rec --spec my.spec --report report.html"},
    description = "Checks recordings or JSON Lines traces.")
final class CheckCommand implements Callable<Integer> {
  private static final int MAX_PARALLELISM = 64;

  @Parameters(paramLabel = "TRACE", arity = "1..*", description = "The files of one run.")
  List<Path> traces = new ArrayList<>();

  @Mixin CheckOptions options = new CheckOptions();

  /** What does the checking. */
  enum Engine {
    LOCAL,
    FLINK
  }

  @Option(
      names = "--engine",
      paramLabel = "local|flink",
      description = "With flink, the job for fleets runs on an embedded cluster. Default: local.")
  Engine engine = Engine.LOCAL;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "How many tasks share the keys, under --engine flink. Default: 1.")
  @Nullable Integer parallelism;

  @Override
  public Integer call() {
    if (parallelism != null
        && (engine != Engine.FLINK || parallelism < 1 || parallelism > MAX_PARALLELISM)) {
      throw new InputException(
          "--parallelism goes with --engine flink, and is from 1 to " + MAX_PARALLELISM);
    }
    Checking checking =
        new Checking(
            options,
            engine == Engine.FLINK ? Checking.Mode.DELEGATED : Checking.Mode.STORED,
            traces);
    Outcome outcome =
        engine == Engine.FLINK
            ? FlinkCheck.run(checking, traces, Objects.requireNonNullElse(parallelism, 1))
            : check(checking, traces);
    checking.terminal.summarize(outcome.report());
    return outcome.exitCode();
  }

  static Outcome check(Checking checking, List<Path> traces) {
    play(checking, traces, null);
    return checking.finish(Report.Faults.NONE, UnaryOperator.identity());
  }

  /** Gives the trace to the checking, and to another sink if there is one. */
  @SuppressWarnings("try") // Progress is shown until it is closed.
  static void play(Checking checking, List<Path> traces, @Nullable TraceSink other) {
    TraceSink sink =
        other == null ? checking.sink() : TraceSink.all(List.of(checking.sink(), other));
    BooleanSupplier stop = checking.stop()::isDone;
    Reading reading = new Reading();
    try (Progress progress = new Progress(reading::toString)) {
      SortedRecording sorted = SortedRecording.open(traces, reading);
      try (StoredTrace trace = StoredTrace.read(sorted == null ? traces : List.of(), reading)) {
        trace.warnings().forEach(checking.notes::keep);
        TraceSink all = checking.start(sink, Retention.ALL, false);
        if (!(sorted == null ? trace.play(all, stop) : sorted.play(all, stop))) {
          checking.panel.cutShort("checking stopped before the end of the trace");
        }
      }
    }
  }
}
