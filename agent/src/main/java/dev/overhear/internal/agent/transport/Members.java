package dev.overhear.internal.agent.transport;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.host.Log;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The fields and methods of one of the host's classes, by name. */
final class Members {
  private final MethodHandles.Lookup lookup;
  private final Map<String, Field> fields = new HashMap<>();
  private final Map<String, MethodHandle> methods = new ConcurrentHashMap<>();

  Members(MethodHandles.Lookup lookup) {
    this.lookup = lookup;
    for (Field field : lookup.lookupClass().getDeclaredFields()) {
      field.setAccessible(true);
      fields.put(field.getName(), field);
    }
  }

  boolean has(String field) {
    return fields.containsKey(field);
  }

  Object get(Object holder, String field) {
    try {
      return requireNonNull(fields.get(field), field).get(holder);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  void set(Object holder, String field, Object value) {
    try {
      requireNonNull(fields.get(field), field).set(holder, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * The method with these parameters, declared or inherited. Each name is asked for with one list
   * of them.
   */
  MethodHandle method(String name, Class<?>... parameters) {
    return methods.computeIfAbsent(name, key -> find(name, parameters));
  }

  private MethodHandle find(String name, Class<?>... parameters) {
    for (Class<?> type = lookup.lookupClass(); type != null; type = type.getSuperclass()) {
      try {
        return lookup.unreflect(type.getDeclaredMethod(name, parameters));
      } catch (ReflectiveOperationException notHere) {
        Log.debug(type.getName() + " does not declare " + name);
      }
    }
    throw new IllegalStateException(lookup.lookupClass().getName() + " has no " + name);
  }
}
