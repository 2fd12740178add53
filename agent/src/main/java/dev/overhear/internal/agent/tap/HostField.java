package dev.overhear.internal.agent.tap;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/** An instance field, read by offset, so that no module has to be opened. */
record HostField(long offset, Class<?> type) {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final ClassValue<Map<String, HostField>> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected Map<String, HostField> computeValue(Class<?> type) {
          Map<String, HostField> fields = new LinkedHashMap<>();
          for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
              if (!Modifier.isStatic(field.getModifiers())) {
                fields.putIfAbsent(
                    field.getName(),
                    new HostField(
                        UNSAFE.objectFieldOffset(field),
                        field.getType().isPrimitive() ? field.getType() : Object.class));
              }
            }
          }
          return fields;
        }
      };

  /** Inherited ones too, unless a subclass hides them. */
  static Map<String, HostField> allOf(Class<?> type) {
    return BY_CLASS.get(type);
  }

  @Nullable Object in(Object holder) {
    return switch (type.getName()) {
      case "boolean" -> UNSAFE.getBoolean(holder, offset);
      case "char" -> UNSAFE.getChar(holder, offset);
      case "byte" -> UNSAFE.getByte(holder, offset);
      case "short" -> UNSAFE.getShort(holder, offset);
      case "int" -> UNSAFE.getInt(holder, offset);
      case "long" -> UNSAFE.getLong(holder, offset);
      case "float" -> UNSAFE.getFloat(holder, offset);
      case "double" -> UNSAFE.getDouble(holder, offset);
      default -> UNSAFE.getReference(holder, offset);
    };
  }
}
