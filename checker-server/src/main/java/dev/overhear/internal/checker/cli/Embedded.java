package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.report.JsonReport;
import dev.overhear.internal.checker.report.Terminal;
import dev.overhear.internal.checker.report.Wording;
import dev.overhear.internal.checker.server.Uplink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.property.Property;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The checker inside a test's JVM. The testkit loads it apart from the test's own libraries and
 * calls it by name, so it takes and gives only types of the JDK and the property API.
 */
public final class Embedded {
  private static final long GRACE_US = 200_000;
  private static final int SHOWN_PER_PROPERTY = 5;

  private final Checking checking;
  private final Path keyFile;
  private @Nullable LiveRun run;

  /** The settings are lists of paths under "spec", "plugin", "config", "report" and "record". */
  public Embedded(List<Property> properties, Map<String, List<Path>> files, Path keyFile) {
    this.keyFile = keyFile;
    CheckOptions options = new CheckOptions();
    options.given = properties.stream().map(Property::internalForm).toList();
    options.specs = files.getOrDefault("spec", List.of());
    options.plugins = files.getOrDefault("plugin", List.of());
    options.reports = files.getOrDefault("report", List.of());
    files.getOrDefault("config", List.of()).forEach(file -> options.config = file);
    files.getOrDefault("record", List.of()).forEach(file -> options.recording = file);
    checking =
        new Checking(
            options,
            Checking.Mode.RUN,
            List.of(),
            new Terminal(new PrintWriter(Writer.nullWriter(), false), false),
            note -> {});
  }

  /** Checks a trace that is given as the objects of its JSON Lines. */
  public Map<String, @Nullable Object> check(
      List<Map<String, @Nullable Object>> lines, Path scratch) throws IOException {
    Files.write(scratch, lines.stream().map(JsonValues::text).toList());
    return resultOf(CheckCommand.check(checking, List.of(scratch)).report());
  }

  /** Starts to listen, and returns the flag for a JVM. */
  public String open(Path agentJar, Optional<Long> seed) {
    LiveOptions options = new LiveOptions();
    options.seed = seed.orElse(null);
    run =
        new LiveRun(
            checking,
            options,
            new TreeOptions(),
            KeyFiles.readOrCreate(keyFile),
            true,
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            options.httpOr(0));
    run.open(false);
    return ObservedRun.agentFlag(agentJar, run.checker.address(), keyFile);
  }

  public String page() {
    return requireNonNull(run).web.pageUrl();
  }

  public List<String> fault(String verb, String argument) {
    return Uplink.command(
        requireNonNull(run).checker.address(),
        KeyFiles.read(keyFile),
        new ToChecker.Command(verb, argument));
  }

  /** The nodes that still run are about to be ended. */
  public void cut() {
    requireNonNull(run).checker.cut();
  }

  public Map<String, @Nullable Object> finish() {
    try (LiveRun ending = requireNonNull(run)) {
      return resultOf(ending.finish(GRACE_US, "still running when the test ended").report());
    }
  }

  /** The JSON report, and under "text" what the terminal would show. */
  private static Map<String, @Nullable Object> resultOf(Report report) {
    Map<String, @Nullable Object> result =
        new HashMap<>(JsonReport.fieldsOf(report, Integer.MAX_VALUE));
    Stream<List<Wording.Line>> violations =
        report.properties().stream()
            .flatMap(
                property ->
                    property.violations().stream()
                        .limit(SHOWN_PER_PROPERTY)
                        .map(
                            violation ->
                                Wording.violation(
                                    property.name(), property.description(), violation)));
    result.put(
        "text",
        Stream.concat(violations, Stream.of(Wording.summary(report)))
            .map(Wording::plain)
            .collect(Collectors.joining("\n")));
    return result;
  }
}
