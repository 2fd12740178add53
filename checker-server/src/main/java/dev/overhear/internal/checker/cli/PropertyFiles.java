package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * Specs with their imports, and plugin jars, packed up for another machine.
 *
 * @param contents by absolute path
 */
public record PropertyFiles(
    List<String> specs, List<String> plugins, SortedMap<String, byte[]> contents)
    implements Serializable {
  /** The properties, and why some plugins gave none. */
  public record Loaded(List<Definition> definitions, Map<String, String> failures) {}

  /** It loads them once, so that an error shows here. */
  public static PropertyFiles gather(List<Path> specs, List<Path> plugins) {
    SortedMap<String, byte[]> contents = new TreeMap<>();
    for (Path file :
        Stream.concat(setOf(specs, plugins).specFiles().stream(), plugins.stream()).toList()) {
      try (Stream<Path> all = Files.walk(file, FileVisitOption.FOLLOW_LINKS)) {
        for (Path one : all.filter(Files::isRegularFile).toList()) {
          contents.put(nameOf(one), Files.readAllBytes(one));
        }
      } catch (IOException e) {
        throw InputFiles.failure("read", file, e);
      }
    }
    return new PropertyFiles(
        specs.stream().map(PropertyFiles::nameOf).toList(),
        plugins.stream().map(PropertyFiles::nameOf).toList(),
        contents);
  }

  /** Each call gives plugins of their own. */
  public Loaded load() {
    try {
      Path root = Files.createTempDirectory("overhear-properties");
      try {
        for (Map.Entry<String, byte[]> file : contents.entrySet()) {
          Path copy = Path.of(root + file.getKey());
          Files.createDirectories(requireNonNull(copy.getParent()));
          Files.write(copy, file.getValue());
        }
        PropertySet set =
            setOf(
                specs.stream().map(name -> Path.of(root + name)).toList(),
                plugins.stream().map(name -> Path.of(root + name)).toList());
        return new Loaded(set.definitions, set.failures);
      } finally {
        OutputFiles.deleteTree(root);
      }
    } catch (IOException e) {
      throw InputFiles.failure(
          "unpack the properties in", Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  /** The same for the same contents, wherever they lie. */
  public String digest() {
    CRC32C sum = new CRC32C();
    contents.values().forEach(sum::update);
    return Long.toHexString(sum.getValue());
  }

  private static PropertySet setOf(List<Path> specs, List<Path> plugins) {
    CheckOptions options = new CheckOptions();
    options.specs = specs;
    options.plugins = plugins;
    return new PropertySources(options).load();
  }

  private static String nameOf(Path file) {
    return file.toAbsolutePath().normalize().toString();
  }
}
