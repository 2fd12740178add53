package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.report.Folding;
import dev.overhear.internal.checker.report.Terminal;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.web.Status;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "verdicts",
    description = "Prints the violations and verdicts that the Flink job has written to a topic.",
    footerHeading = "%nExample:%n",
    footer = "  overhear verdicts kafka://k1:9092/violations --report report.html")
final class VerdictsCommand implements Callable<Integer> {
  private static final int TERMINAL_BURST = 20;

  @Parameters(
      paramLabel = "kafka://BROKERS/TOPIC",
      converter = Converters.KafkaTopic.class,
      description = "The job's --to topic.")
  @Nullable Topic topic;

  @Option(names = "--follow", description = "Goes on until it is interrupted.")
  boolean following;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Writes the verdicts to a .json, .html or JUnit .xml file. Repeatable.")
  List<Path> reports = new ArrayList<>();

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "A properties file for the Kafka client, as for TLS or SASL.")
  @Nullable Path kafkaConfig;

  @Override
  public Integer call() {
    reports.forEach(ReportFormat::of);
    reports.forEach(file -> OutputFiles.prepare(file, Stream.ofNullable(kafkaConfig).toList()));
    Terminal terminal = Console.terminal();
    Folding folding = new Folding(terminal, following ? Long.MAX_VALUE / 2 : TERMINAL_BURST, 1);
    JobResults results = new JobResults(folding);
    Fleet.load()
        .read(
            requireNonNull(topic),
            Topic.clientSettings(kafkaConfig),
            following,
            Signals.received()::isDone,
            results::accept);
    folding.summarize();
    Report report = results.report();
    terminal.summarize(report);
    reports.forEach(
        file -> ReportFormat.of(file).write(new Status(report, List.of(), Map.of(), null), file));
    return ExitCode.of(report);
  }
}
