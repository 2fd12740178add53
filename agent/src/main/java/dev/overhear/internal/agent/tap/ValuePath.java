package dev.overhear.internal.agent.tap;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The way from a call to one of its values, such as {@code arg0.entries[0].term}. */
final class ValuePath {
  /** The path leads through a null, past the end of a list, or to a field that is not there. */
  static final Object ABSENT = new Object();

  private static final int RESULT = -1;

  /** The root is an index into the call, {@link #RESULT}, or a constant. */
  private record Way(Object root, List<Object> steps) {}

  private final List<Way> alternatives;

  ValuePath(String text) {
    alternatives = Stream.of(text.split("\\|", -1)).map(ValuePath::parse).toList();
  }

  /**
   * A call is {@code this}, followed by the arguments. The first way that leads to a value wins.
   */
  @Nullable Object in(@Nullable Object[] call, @Nullable Object result) {
    for (Way way : alternatives) {
      Object value = way.root();
      if (value instanceof Integer index) {
        value = index == RESULT ? result : index < call.length ? call[index] : ABSENT;
      }
      value = follow(value, way.steps());
      if (value != ABSENT) {
        return value;
      }
    }
    return ABSENT;
  }

  private static Way parse(String text) {
    List<String> parts = List.of(text.split("\\.|(?=\\[)", -1));
    String first = parts.get(0);
    Object root =
        switch (first) {
          case "return" -> RESULT;
          case "this" -> 0;
          case "true", "false" -> Boolean.valueOf(first);
          default ->
              first.startsWith("arg")
                  ? (Object) (1 + Integer.parseInt(first.substring("arg".length())))
                  : (Object) Long.valueOf(first);
        };
    return new Way(
        root,
        parts.stream()
            .skip(1)
            .<Object>map(
                part ->
                    part.startsWith("[")
                        ? Integer.valueOf(part.substring(1, part.length() - 1))
                        : part)
            .toList());
  }

  private static @Nullable Object follow(@Nullable Object start, List<Object> steps) {
    Object value = start;
    for (Object step : steps) {
      Object holder = HostObjects.unwrap(value);
      if (holder == null || holder == ABSENT) {
        return ABSENT;
      }
      value = step instanceof Integer index ? item(holder, index) : member(holder, step.toString());
    }
    return value;
  }

  private static @Nullable Object item(Object holder, int index) {
    Iterator<?> items = HostObjects.itemsOf(holder);
    for (int i = 0; items != null && items.hasNext(); i++) {
      Object item = items.next();
      if (i == index) {
        return item;
      }
    }
    return ABSENT;
  }

  private static @Nullable Object member(Object holder, String name) {
    Map<?, ?> map = HostObjects.asMap(holder);
    if (name.equals("class")) {
      // Asking for the simple name would load the enclosing class.
      String className = holder.getClass().getName();
      return className.substring(
          Math.max(className.lastIndexOf('.'), className.lastIndexOf('$')) + 1);
    } else if (map == null) {
      HostField field = HostField.allOf(holder.getClass()).get(name);
      return field == null ? ABSENT : field.in(holder);
    }
    // A look-up would call the keys' own equals or compareTo.
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      if (name.equals(HostObjects.textOf(entry.getKey()))) {
        return entry.getValue();
      }
    }
    return ABSENT;
  }
}
