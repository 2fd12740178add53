package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.store.JsonLine;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An event, and how many came before it in the run. */
record Placed(long index, TraceEvent event) {
  private static final int MAX_VALUES = 200;

  /**
   * The same for a send and its receives. Tapped messages have no id, so their content stands in.
   */
  String pair() {
    String id = event.message();
    if (id != null) {
      return id;
    }
    List<@Nullable String> ends =
        event.isReceive()
            ? Arrays.asList(event.peer(), event.node())
            : Arrays.asList(event.node(), event.peer());
    return ends + " " + event.type() + " " + Integer.toHexString(event.fields().hashCode());
  }

  /** Each field's path, and its value as text. A browser's numbers could not hold 64 bits. */
  Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    event.fields().forEach((name, value) -> flatten(name, value, values));
    return values;
  }

  Fields toJson() {
    Fields.Builder json = new Fields.Builder().put("index", index);
    JsonLine.of(event, List.of()).forEach(json::put);
    return json.put("text", Words.printable(Words.event(event)))
        .put("pair", pair())
        .put("values", values())
        .build();
  }

  private static void flatten(String path, @Nullable Object value, Map<String, String> into) {
    if (value instanceof Map<?, ?> map && !map.isEmpty()) {
      map.forEach((name, inner) -> flatten(path + "." + name, inner, into));
    } else if (value instanceof List<?> items && !items.isEmpty()) {
      IntStream.range(0, items.size())
          .forEach(i -> flatten(path + "[" + i + "]", items.get(i), into));
    } else if (into.size() < MAX_VALUES) {
      into.put(path, String.valueOf(value));
    }
  }
}
