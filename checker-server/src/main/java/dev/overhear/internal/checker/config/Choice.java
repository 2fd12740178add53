package dev.overhear.internal.checker.config;

import dev.overhear.internal.checker.files.Yaml;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One of several names, given alone or as the only key of a map of its settings. */
record Choice(String name, Yaml settings) {
  static Choice of(Yaml value, List<String> names) {
    if (!value.isMap()) {
      return new Choice(value.oneOf(names), value.emptied());
    }
    Map<String, Yaml> chosen = value.map(names);
    if (chosen.size() != 1) {
      throw value.error("'" + value.name() + "' needs exactly one of: " + String.join(", ", names));
    }
    Yaml settings = chosen.values().iterator().next();
    return new Choice(settings.name(), settings);
  }

  static boolean isBigEndian(@Nullable Yaml order) {
    return order == null || order.oneOf(List.of("big", "little")).equals("big");
  }
}
