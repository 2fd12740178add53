package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.report.Terminal;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.verdict.Report;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Checks recordings or JSON Lines traces.")
final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "TRACE", arity = "1..*", description = "The files of one run.")
  List<Path> traces = new ArrayList<>();

  @Mixin CheckOptions options = new CheckOptions();

  @Override
  public Integer call() {
    Checking checking = new Checking(options, traces);
    try (StoredTrace trace = StoredTrace.read(traces)) {
      trace.warnings().forEach(checking::note);
      checking.start();
      if (!trace.play(checking.sink(), checking.stop()::isDone)) {
        checking.cutShort("checking stopped before the end of the trace");
      }
    }
    Report report = checking.finish(Report.Faults.NONE);
    new Terminal(Console.OUT).summarize(report);
    return ExitCode.of(report);
  }
}
