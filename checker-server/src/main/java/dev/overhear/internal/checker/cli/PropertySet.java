package dev.overhear.internal.checker.cli;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.config.ConfigReader;
import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.engine.form.FormException;
import dev.overhear.internal.checker.plugin.GuardedDecoder;
import dev.overhear.internal.checker.plugin.PluginJar;
import dev.overhear.internal.checker.spec.SpecLoader;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.PluginFault;
import dev.overhear.property.DecoderPlugin;
import dev.overhear.property.internal.Definition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The properties and decoders of all sources at one moment. Those that clash or have no meaning are
 * rejected.
 */
final class PropertySet {
  final List<Definition> definitions = new ArrayList<>();

  /** Why a plugin gave no properties, by its name. */
  final Map<String, String> failures = new LinkedHashMap<>();

  final Map<String, DecoderPlugin> decoders = new HashMap<>();
  final Interests interests = new Interests();
  final List<String> warnings = new ArrayList<>();

  private final SpecLoader specs = new SpecLoader();
  private final Map<String, String> origins = new HashMap<>();

  void addPlugin(Path jar, PluginJar.Contents contents) {
    contents.decoders().forEach(decoder -> addDecoder(decoder, jar));
    for (PluginJar.Contribution contribution : contents.properties()) {
      contribution
          .properties()
          .forEach(property -> add(property, jar + " (" + contribution.plugin() + ")"));
      if (contribution.failure() != null) {
        failures.put(contribution.plugin(), contribution.failure());
        warnings.add(contribution.failure() + "; its properties are not checked");
      }
    }
  }

  void addSpec(Path file) {
    List<SpecLoader.Stated> properties = specs.load(file);
    if (properties.isEmpty()) {
      warnings.add(file + " states no property");
    }
    properties.forEach(stated -> add(stated.property(), stated.place()));
  }

  Map<String, Long> constants() {
    return specs.numbers();
  }

  /** The spec files that have been read or tried, with their imports. */
  Set<Path> specFiles() {
    return specs.files();
  }

  void add(Definition property, String origin) {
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
      for (String clause : new Monitor(0, (name, description, violation) -> {}).add(property)) {
        warnings.add(
            property.name()
                + " has to scan the history of '"
                + clause
                + "' at each check, which gets slower as it grows; match on a field, or use"
                + " 'keep'");
      }
    } catch (FormException e) {
      throw new InputException(
          origin + ": in the property '" + property.name() + "', " + e.getMessage(), e);
    }
    definitions.add(property);
    interests.add(property);
  }

  private void addDecoder(DecoderPlugin decoder, Path jar) {
    String name;
    try {
      name = requireNonNull(decoder.name(), "a decoder's name");
    } catch (RuntimeException | LinkageError e) {
      throw new InputException(PluginFault.describe("a decoder in " + jar, e), e);
    }
    if (ConfigReader.isBuiltInDecoder(name)
        || decoders.putIfAbsent(name, new GuardedDecoder(name, decoder)) != null) {
      throw new InputException(
          jar + ": there is a decoder named '" + name + "' already; rename this one");
    }
  }
}
