package dev.overhear.internal.checker.plugin;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.PluginFault;
import dev.overhear.property.DecoderPlugin;
import dev.overhear.property.Property;
import dev.overhear.property.PropertyPlugin;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** One jar of plugins, in a class loader of its own. */
public final class PluginJar {
  private static final String SERVICES = "META-INF/services/" + PropertyPlugin.class.getName();

  /** What one plugin gave: its properties, or else why it gave none. */
  public record Contribution(
      String plugin, List<Definition> properties, @Nullable String failure) {}

  /** All that a jar has. */
  public record Contents(List<Contribution> properties, List<DecoderPlugin> decoders) {}

  private final Path path;

  private PluginJar(Path path) {
    this.path = path;
  }

  /** The jar at a path, the jars in a folder, or a folder of compiled classes. */
  public static List<PluginJar> at(Path path) {
    if (!Files.isDirectory(path) || Files.exists(path.resolve("META-INF/services"))) {
      return List.of(new PluginJar(path));
    }
    try (Stream<Path> files = Files.list(path)) {
      List<PluginJar> jars =
          files
              .filter(file -> OutputFiles.hasExtension(file, ".jar"))
              .sorted()
              .map(PluginJar::new)
              .toList();
      if (jars.isEmpty()) {
        throw new InputException("the plugin folder " + path + " has no .jar file in it");
      }
      return jars;
    } catch (IOException e) {
      throw InputFiles.failure("read", path, e);
    }
  }

  public Path path() {
    return path;
  }

  public Contents load() {
    PluginThread thread = new PluginThread();
    return thread
        .call(this::loadHere)
        .orElseThrow(() -> new InputException(path + ": the plugin " + thread.hang()));
  }

  private Contents loadHere() {
    Contents contents;
    try {
      // Never closed: the plugin's classes load as checking goes on.
      ClassLoader loader = new URLClassLoader(path.toString(), urls(), new ApiClassLoader());
      contents =
          new Contents(
              ServiceLoader.load(PropertyPlugin.class, loader).stream().map(this::ask).toList(),
              ServiceLoader.load(DecoderPlugin.class, loader).stream()
                  .map(ServiceLoader.Provider::get)
                  .toList());
    } catch (UnsupportedClassVersionError e) {
      throw new InputException(
          path
              + " was compiled for a newer Java than this one; compile it with --release "
              + Runtime.version().feature(),
          e);
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException(
          path + ": cannot load a plugin that it names in META-INF/services: " + e.getMessage(), e);
    }
    if (contents.properties().isEmpty() && contents.decoders().isEmpty()) {
      throw new InputException(
          path + " has no plugin: name a class that implements PropertyPlugin in its " + SERVICES);
    }
    return contents;
  }

  private URL[] urls() {
    try {
      if (Files.isDirectory(path)) {
        return new URL[] {path.toUri().toURL()};
      }

      return JarInMemory.of(path);
    } catch (ZipException e) {
      throw new InputException(path + " is not a jar: " + e.getMessage(), e);
    } catch (IOException e) {
      throw InputFiles.failure("read", path, e);
    }
  }

  private Contribution ask(ServiceLoader.Provider<PropertyPlugin> provider) {
    String plugin = provider.type().getName();
    List<Definition> properties;
    try {
      properties = provider.get().properties().stream().map(Property::internalForm).toList();
    } catch (Throwable e) {
      Throwable thrown =
          e instanceof ServiceConfigurationError && e.getCause() != null ? e.getCause() : e;
      return new Contribution(
          plugin, List.of(), PluginFault.describe("the plugin in " + path, thrown));
    }
    if (properties.isEmpty()) {
      throw new InputException(path + ": the plugin " + plugin + " gives no properties");
    }
    return new Contribution(plugin, properties, null);
  }
}
