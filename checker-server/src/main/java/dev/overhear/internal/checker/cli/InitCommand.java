package dev.overhear.internal.checker.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.report.StarterSpec;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.text.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "init",
    description =
        "Writes a starter config and spec into the current folder, or a Maven project for a"
            + " plugin.",
    footerHeading = "%nExamples:%n",
    footer = {"  overhear init run.rec", "  overhear init --plugin"})
final class InitCommand implements Runnable {
  private static final List<String> PLUGIN_FILES =
      List.of(
          "pom.xml",
          "src/main/java/example/Promises.java",
          "src/test/java/example/PromisesTest.java",
          "src/main/resources/META-INF/services/dev.overhear.property.PropertyPlugin");

  @Parameters(
      paramLabel = "TRACE",
      arity = "0..*",
      description = "A run to take the spec's types and fields from.")
  List<Path> traces = new ArrayList<>();

  @Option(
      names = "--plugin",
      description = "Writes a Maven project with one property and its test.")
  boolean plugin;

  @Override
  public void run() {
    if (plugin && !traces.isEmpty()) {
      throw new InputException("--plugin takes no trace; call 'overhear init' once for each");
    }
    Map<Path, byte[]> files = plugin ? pluginProject() : starter();
    for (Path file : files.keySet()) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new InputException(
            file + " is there already, so nothing was written; move it, or use an empty folder");
      }
    }
    files.forEach(InitCommand::write);
    Console.OUT.println(
        plugin
            ? "Next: mvn package, and then: overhear run --plugin target/promises.jar -- COMMAND"
            : "Next: overhear run --config overhear.yaml --spec overhear.spec -- COMMAND");
  }

  private Map<Path, byte[]> starter() {
    StarterSpec spec = new StarterSpec();
    try (StoredTrace trace = StoredTrace.read(traces)) {
      trace.warnings().forEach(Console::tell);
      trace.play(spec, () -> false);
    }
    return new TreeMap<>(
        Map.of(
            Path.of("overhear.yaml"),
            template("overhear.yaml"),
            Path.of("overhear.spec"),
            spec.text().getBytes(UTF_8)));
  }

  private static Map<Path, byte[]> pluginProject() {
    Map<Path, byte[]> files = new LinkedHashMap<>();
    PLUGIN_FILES.forEach(
        name -> files.put(Path.of(name), template(Path.of(name).getFileName().toString())));
    for (String module : List.of("property-api", "testkit")) {
      Path jar = Installation.jar(module);
      try {
        files.put(Path.of("lib").resolve(jar.getFileName()), Files.readAllBytes(jar));
      } catch (IOException e) {
        throw InputFiles.failure("read", jar, e);
      }
    }
    return files;
  }

  private static byte[] template(String name) {
    try (InputStream in =
        requireNonNull(InitCommand.class.getResourceAsStream(name + ".template"))) {
      return new String(in.readAllBytes(), UTF_8)
          .replace("@version@", Installation.version())
          .getBytes(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(Path file, byte[] content) {
    OutputFiles.prepare(file, List.of());
    try {
      Files.write(file, content, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
    Console.OUT.println("wrote " + file);
  }
}
