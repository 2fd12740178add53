package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.config.ConfigReader;
import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.engine.form.FormException;
import dev.overhear.internal.checker.plugin.PluginJar;
import dev.overhear.internal.checker.spec.SpecLoader;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.PluginFault;
import dev.overhear.property.DecoderPlugin;
import dev.overhear.property.internal.Definition;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives a monitor the properties of all sources, and rejects those that clash or have no meaning.
 */
final class PropertyLoader {
  private final Monitor monitor;
  private final SpecLoader specs = new SpecLoader();
  private final Map<String, String> origins = new HashMap<>();

  private final Map<String, DecoderPlugin> decoders = new HashMap<>();

  private final Interests interests = new Interests();

  PropertyLoader(Monitor monitor) {
    this.monitor = monitor;
  }

  void addPlugins(Path jarOrFolder) {
    for (PluginJar jar : PluginJar.at(jarOrFolder)) {
      PluginJar.Contents contents = jar.load();
      contents.decoders().forEach(decoder -> addDecoder(decoder, jar.path()));
      for (PluginJar.Contribution contribution : contents.properties()) {
        String origin = jar.path() + " (" + contribution.plugin() + ")";
        contribution.properties().forEach(property -> add(property, origin));
        String failure = contribution.failure();
        if (failure != null) {
          Console.tell(failure + "; its properties are not checked");
          monitor.addFailed(contribution.plugin(), failure);
        }
      }
    }
  }

  void addSpec(Path file) {
    List<SpecLoader.Stated> properties = specs.load(file);
    if (properties.isEmpty()) {
      Console.tell(file + " states no property");
    }
    properties.forEach(stated -> add(stated.property(), stated.place()));
  }

  Interests interests() {
    return interests;
  }

  /** Those that the plugins have added, by name. */
  Map<String, DecoderPlugin> decoders() {
    return decoders;
  }

  private void addDecoder(DecoderPlugin decoder, Path jar) {
    String name;
    try {
      name = requireNonNull(decoder.name(), "a decoder's name");
    } catch (RuntimeException | LinkageError e) {
      throw new InputException(PluginFault.describe("a decoder in " + jar, e), e);
    }
    if (ConfigReader.isBuiltInDecoder(name) || decoders.putIfAbsent(name, decoder) != null) {
      throw new InputException(
          jar + ": there is a decoder named '" + name + "' already; rename this one");
    }
  }

  private void add(Definition property, String origin) {
    String earlier = origins.putIfAbsent(property.name(), origin);
    if (earlier != null) {
      throw new InputException(
          "duplicate property name '"
              + property.name()
              + "': it is in "
              + earlier
              + " and in "
              + origin
              + "; rename one");
    }
    try {
      for (String clause : monitor.add(property)) {
        Console.tell(
            property.name()
                + " has to scan the history of '"
                + clause
                + "' at each check, which gets slower as it grows; match on a field, or use"
                + " 'keep'");
      }
      interests.add(property);
    } catch (FormException e) {
      throw new InputException(
          origin + ": in the property '" + property.name() + "', " + e.getMessage(), e);
    }
  }
}
