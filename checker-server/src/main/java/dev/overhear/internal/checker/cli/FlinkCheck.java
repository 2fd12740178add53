package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.verdict.Report;
import java.nio.file.Path;
import java.util.List;

/**
 * {@code check --engine flink}. This process reads the trace and counts its nodes, and the job does
 * the rest.
 */
final class FlinkCheck {
  private FlinkCheck() {}

  static Outcome run(Checking checking, List<Path> traces, int parallelism) {
    CheckOptions options = checking.options;
    if (options.failFast || options.timeoutUs != null) {
      throw new InputException("--fail-fast and --timeout do not go with --engine flink");
    }
    Fleet fleet = Fleet.load();
    PropertyFiles files = PropertyFiles.gather(options.specs, options.plugins);
    JobResults results = new JobResults(checking.announcements);
    fleet.check(
        files,
        parallelism,
        job -> CheckCommand.play(checking, traces, job),
        results::accept,
        checking.notes::tell);
    return checking.finish(
        Report.Faults.NONE, own -> own.withProperties(results.report().properties()));
  }
}
