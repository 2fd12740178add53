package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.store.Reading;
import dev.overhear.internal.checker.store.Retention;
import dev.overhear.internal.checker.store.SortedRecording;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.verdict.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    footerHeading = "%nExample:%n",
    footer = {"  overhear check run.rec --spec my.spec --report report.html"},
    description = "Checks recordings or JSON Lines traces.")
final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "TRACE", arity = "1..*", description = "The files of one run.")
  List<Path> traces = new ArrayList<>();

  @Mixin CheckOptions options = new CheckOptions();

  @Override
  public Integer call() {
    Checking checking = new Checking(options, Checking.Mode.STORED, traces);
    Outcome outcome = check(checking, traces);
    checking.terminal.summarize(outcome.report());
    return outcome.exitCode();
  }

  @SuppressWarnings("try") // Progress is shown until it is closed.
  static Outcome check(Checking checking, List<Path> traces) {
    Reading reading = new Reading();
    try (Progress progress = new Progress(reading::toString)) {
      if (!play(checking, traces, reading)) {
        checking.panel.cutShort("checking stopped before the end of the trace");
      }
    }
    return checking.finish(Report.Faults.NONE);
  }

  private static boolean play(Checking checking, List<Path> traces, Reading reading) {
    SortedRecording sorted = SortedRecording.open(traces, reading);
    if (sorted != null) {
      return sorted.play(checking.start(Retention.ALL, false), checking.stop()::isDone);
    }
    try (StoredTrace trace = StoredTrace.read(traces, reading)) {
      trace.warnings().forEach(checking.notes::keep);
      return trace.play(checking.start(Retention.ALL, false), checking.stop()::isDone);
    }
  }
}
