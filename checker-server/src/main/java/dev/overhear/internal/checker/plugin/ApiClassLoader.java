package dev.overhear.internal.checker.plugin;

import dev.overhear.property.Property;

/**
 * Shows plugins the JDK and the property API alone, so that they can bring any library at any
 * version.
 */
final class ApiClassLoader extends ClassLoader {
  private static final String API = Property.class.getPackageName() + ".";

  ApiClassLoader() {
    super("overhear-api", getPlatformClassLoader());
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (!name.startsWith(API)) {
      throw new ClassNotFoundException(name);
    }
    return Property.class.getClassLoader().loadClass(name);
  }
}
