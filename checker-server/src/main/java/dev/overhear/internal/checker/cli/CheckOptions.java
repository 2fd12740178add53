package dev.overhear.internal.checker.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
      description = "Writes the verdicts to a .json file. Repeatable.")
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
}
