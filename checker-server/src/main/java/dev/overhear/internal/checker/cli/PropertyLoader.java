package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.engine.form.FormException;
import dev.overhear.internal.checker.plugin.PluginJar;
import dev.overhear.internal.checker.spec.SpecLoader;
import dev.overhear.internal.checker.text.InputException;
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

  PropertyLoader(Monitor monitor) {
    this.monitor = monitor;
  }

  void addPlugins(Path jarOrFolder) {
    for (PluginJar jar : PluginJar.at(jarOrFolder)) {
      for (PluginJar.Contribution contribution : jar.load()) {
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
    } catch (FormException e) {
      throw new InputException(
          origin + ": in the property '" + property.name() + "', " + e.getMessage(), e);
    }
  }
}
