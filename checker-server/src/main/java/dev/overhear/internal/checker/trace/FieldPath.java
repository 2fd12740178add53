package dev.overhear.internal.checker.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A field's name, or a path into it such as {@code body.items[0].id}. */
public final class FieldPath {
  /** What {@link #in} returns where there is no such field. */
  public static final Object ABSENT = new Object();

  private static final Pattern STEP = Pattern.compile("\\[(\\d{1,9})]|[^.\\[]+");

  private final String text;
  private final List<Object> steps = new ArrayList<>();

  public FieldPath(String text) {
    this.text = Symbols.of(text);
    for (Matcher step = STEP.matcher(text); step.find(); ) {
      steps.add(step.group(1) == null ? step.group() : (Object) Long.valueOf(step.group(1)));
    }
  }

  /** A list's item or an object's field, or {@link #ABSENT}. */
  public static @Nullable Object step(@Nullable Object container, Object key) {
    if (container instanceof Map<?, ?> map) {
      Object value = map.get(key);
      return value != null || map.containsKey(key) ? value : ABSENT;
    }
    if (container instanceof List<?> list
        && key instanceof Long index
        && index >= 0
        && index < list.size()) {
      return list.get(index.intValue());
    }
    return ABSENT;
  }

  /** A field whose own name has dots or brackets wins over the path. */
  public @Nullable Object in(Map<String, @Nullable Object> fields) {
    Object value =
        fields instanceof Fields own ? own.getOrDefault(text, ABSENT) : step(fields, text);
    if (value == ABSENT && steps.size() > 1) {
      value = fields;
      for (Object key : steps) {
        value = step(value, key);
      }
    }
    return value;
  }
}
