package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.store.ExportFormat;
import dev.overhear.internal.checker.store.StoredTrace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    footerHeading = "%nExample:%n",
    footer = {"  overhear export run.rec --format jsonl --output run.jsonl"},
    description = "Converts a trace.")
final class ExportCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "TRACE",
      arity = "1..*",
      description = "Recordings or JSON Lines traces of one run.")
  List<Path> traces = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "One of: ${COMPLETION-CANDIDATES}. Default: jsonl.")
  ExportFormat format = ExportFormat.JSONL;

  @Option(
      names = "--output",
      paramLabel = "PATH",
      required = true,
      description = "The file to write.")
  Path output = Path.of("");

  @Override
  public Integer call() {
    OutputFiles.prepare(output, traces);
    try (StoredTrace trace = StoredTrace.read(traces)) {
      trace.warnings().forEach(Console::tell);
      format.write(output, trace);
    }
    return ExitCode.HOLDS;
  }
}
