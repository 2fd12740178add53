package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.property.internal.Definition;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code run}, {@code serve} and {@code check} share. */
final class CheckOptions {
  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The YAML config: channels, framings, decoders and taps.")
  @Nullable Path config;

  @Option(
      names = "--plugin",
      paramLabel = "JAR-OR-FOLDER",
      description = "Properties in a plugin jar, or in a folder of them. Repeatable.")
  List<Path> plugins = new ArrayList<>();

  @Option(
      names = "--spec",
      paramLabel = "FILE",
      description = "Properties in a spec file. Repeatable.")
  List<Path> specs = new ArrayList<>();

  @Option(
      names = "--record",
      paramLabel = "PATH",
      description = "Writes the trace as a recording, or as JSON Lines if PATH ends in .jsonl.")
  @Nullable Path recording;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Writes the verdicts to a .json, .html or JUnit .xml file. Repeatable.")
  List<Path> reports = new ArrayList<>();

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description = "The key shared with the agents. It is created if missing.")
  @Nullable Path keyFile;

  @Option(names = "--fail-fast", description = "Stops at the first violation.")
  boolean failFast;

  @Option(
      names = "--timeout",
      paramLabel = "D",
      converter = Converters.Micros.class,
      description = "Stops after this long, such as 30s.")
  @Nullable Long timeoutUs;

  @Option(
      names = "--violations",
      paramLabel = "FILE",
      description = "Appends each violation to this file, as a line of JSON.")
  @Nullable Path violations;

  @Option(
      names = "--webhook",
      paramLabel = "URL",
      converter = Converters.Url.class,
      description = "Posts each violation there, as JSON.")
  @Nullable URI webhook;

  /** Properties that come as objects, from the testkit. */
  List<Definition> given = List.of();

  boolean recordsLines() {
    return recording != null && OutputFiles.hasExtension(recording, ".jsonl");
  }

  boolean wantsPage() {
    return reports.stream().anyMatch(report -> OutputFiles.hasExtension(report, ".html"));
  }

  /**
   * Fails now, not after a long run, if a file cannot be written or would overwrite an input or
   * another output.
   */
  void prepareOutputs(List<Path> traces) {
    List<Path> inputs =
        Stream.of(
                traces.stream(),
                plugins.stream(),
                specs.stream(),
                Stream.of(config, keyFile).filter(Objects::nonNull))
            .flatMap(paths -> paths)
            .toList();
    reports.forEach(ReportFormat::of);
    Set<Path> outputs = new HashSet<>();
    for (Path output :
        Stream.concat(
                reports.stream().distinct(),
                Stream.of(recording, violations).filter(Objects::nonNull))
            .toList()) {
      if (!outputs.add(output.toAbsolutePath().normalize())) {
        throw new InputException(
            "cannot write " + output + ": two options name it; choose another path");
      }
      OutputFiles.prepare(output, inputs);
    }
  }
}
