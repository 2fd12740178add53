package dev.overhear.property;

import java.util.List;

/**
 * Gives the checker properties. A plugin jar names its implementations, one a line, in {@code
 * META-INF/services/dev.overhear.property.PropertyPlugin}.
 */
public interface PropertyPlugin {
  /** Called once, when the jar is loaded. Names must be unique among all that the checker loads. */
  List<Property> properties();
}
