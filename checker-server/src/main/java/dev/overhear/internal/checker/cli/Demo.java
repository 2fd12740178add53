package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.Yaml;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sample's description of how to show it, from a {@code NAME.demo.yaml}. Paths count from its
 * folder.
 */
record Demo(Path folder, Yaml description) {
  private static final String SUFFIX = ".demo.yaml";

  /**
   * One run, and the properties that it should violate. All others should hold, unless the run
   * kills a node whose last moments could bear on them.
   */
  record Scene(
      String title, List<String> command, Set<String> violates, Set<String> mayBeInconclusive) {
    boolean expects(PropertyResult result) {
      return violates.contains(result.name())
          ? result.verdict() == Verdict.VIOLATED
          : result.verdict() == Verdict.HOLDS
              || (result.verdict() == Verdict.INCONCLUSIVE
                  && mayBeInconclusive.contains(result.name()));
    }
  }

  static Demo named(String name) {
    Path samples = Installation.home().resolve("samples");
    Map<String, Path> files = new TreeMap<>();
    try (Stream<Path> found =
        Files.find(samples, 2, (file, attributes) -> file.toString().endsWith(SUFFIX))) {
      found.forEach(file -> files.put(file.getFileName().toString().replace(SUFFIX, ""), file));
    } catch (IOException e) {
      throw InputFiles.failure("read", samples, e);
    }
    Path file = files.get(name);
    if (file == null) {
      throw new InputException(
          "there is no sample '" + name + "'; " + Spelling.hint(name, files.keySet()));
    }
    return new Demo(requireNonNull(file.getParent()), Yaml.read(file));
  }

  CheckOptions options() {
    Map<String, Yaml> keys =
        description.map(List.of("config", "plugins", "specs", "command", "scenes"));
    CheckOptions options = new CheckOptions();
    options.config =
        texts(keys.get("config")).stream().map(folder::resolve).findFirst().orElse(null);
    options.specs = texts(keys.get("specs")).stream().map(folder::resolve).toList();
    options.plugins = texts(keys.get("plugins")).stream().map(folder::resolve).toList();
    return options;
  }

  List<Scene> scenes() {
    List<Scene> scenes = new ArrayList<>();
    for (Yaml scene : description.required("scenes").list()) {
      Map<String, Yaml> keys =
          scene.map(List.of("title", "arguments", "violates", "may-be-inconclusive"));
      List<String> command = new ArrayList<>(texts(description.required("command")));
      command.addAll(texts(keys.get("arguments")));
      // The JDK that runs the checker is the one that is known to be there.
      command.replaceAll(
          word ->
              word.equals("java")
                  ? Path.of(System.getProperty("java.home"), "bin", "java").toString()
                  : word);
      scenes.add(
          new Scene(
              scene.required("title").text(),
              command,
              Set.copyOf(texts(keys.get("violates"))),
              Set.copyOf(texts(keys.get("may-be-inconclusive")))));
    }
    return scenes;
  }

  private static List<String> texts(@Nullable Yaml list) {
    return list == null ? List.of() : list.list().stream().map(Yaml::text).toList();
  }
}
