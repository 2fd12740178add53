package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.plugin.PluginJar;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The files that properties come from. A plugin is loaded again only if it has changed, so that its
 * properties keep their state.
 */
final class PropertySources {
  private record Loaded(List<String> state, PluginJar.Contents contents) {}

  private final CheckOptions options;
  private final Map<Path, Loaded> plugins = new HashMap<>();
  private Set<Path> specFiles = Set.of();

  PropertySources(CheckOptions options) {
    this.options = options;
  }

  PropertySet load() {
    PropertySet set = new PropertySet();
    try {
      options.given.forEach(property -> set.add(property, "the test"));
      for (PluginJar jar :
          options.plugins.stream().flatMap(path -> PluginJar.at(path).stream()).toList()) {
        List<String> state = stateOf(jar.path());
        Loaded known = plugins.get(jar.path());
        known =
            known != null && known.state().equals(state) ? known : new Loaded(state, jar.load());
        plugins.put(jar.path(), known);
        set.addPlugin(jar.path(), known.contents());
      }
      options.specs.forEach(set::addSpec);
      return set;
    } finally {
      specFiles = Set.copyOf(set.specFiles());
    }
  }

  /** It differs from an earlier one if a file has been changed, added or removed since. */
  List<String> state() {
    return Stream.of(options.plugins, options.specs, new TreeSet<>(specFiles))
        .flatMap(Collection::stream)
        .flatMap(path -> stateOf(path).stream())
        .toList();
  }

  private static List<String> stateOf(Path path) {
    List<String> state = new ArrayList<>();
    try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        state.add(
            file
                + " "
                + attributes.size()
                + " "
                + attributes.lastModifiedTime()
                + " "
                + attributes.fileKey());
      }
    } catch (IOException | UncheckedIOException e) {
      state.add(path + " is missing");
    }
    return state;
  }
}
