package dev.overhear.internal.checker.store;

import com.fasterxml.jackson.core.JsonParser;
import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Spelling;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Parses one line of a JSON Lines trace. Its errors say what is wrong; the caller adds where. */
final class JsonLineParser {
  private static final long FORMAT = 1;

  /** Leaves room to add and subtract durations. */
  private static final long MAX_NUMBER = Long.MAX_VALUE / 4;

  private static final List<String> KEYS =
      List.of(
          "node",
          "role",
          "seq",
          "clock",
          "time",
          "kind",
          "peer",
          "channel",
          "type",
          "fields",
          "message",
          "stamped",
          "undecoded",
          "then",
          "format");
  private static final Map<String, Event.Kind> KINDS =
      Stream.of(Event.Kind.values()).collect(Collectors.toMap(TraceEvent::wordFor, kind -> kind));
  private static final Map<String, Mark.Cause> CAUSES =
      Stream.of(Mark.Cause.values()).collect(Collectors.toMap(Mark.Cause::word, cause -> cause));

  private final Set<String> harmlessKeys = new HashSet<>(KEYS);

  void parse(String line, Consumer<TraceEntry> entries) {
    Fields object = objectOf(line);
    object.forEach((key, value) -> checkKey(key));
    if (object.get("format") != null && number(object, "format") != FORMAT) {
      throw new InputException(
          "this line has format "
              + object.get("format")
              + ", and this Overhear reads "
              + FORMAT
              + "; upgrade it");
    }
    TraceEvent event = event(object);
    entries.accept(event);
    List<?> marks = optional(object, "then", List.class, "a list");
    for (Object item : marks == null ? List.of() : marks) {
      Fields mark = item instanceof Fields fields ? fields : Fields.NONE;
      long count = mark.get("count") == null ? 0 : number(mark, "count");
      entries.accept(
          new Mark(
              event.node(),
              number(mark, "clock"),
              number(mark, "time"),
              word(mark, "mark", CAUSES),
              count));
    }
  }

  private static TraceEvent event(Fields object) {
    long seq = object.get("seq") == null ? TraceEvent.NO_SEQ : number(object, "seq");
    if (object.get("seq") != null && seq < 1) {
      throw new InputException("'seq' is " + seq + ", but it counts from 1");
    }
    return new TraceEvent(
        required(name(object, "node"), "node"),
        name(object, "role"),
        seq,
        number(object, "clock"),
        number(object, "time"),
        word(object, "kind", KINDS),
        name(object, "peer"),
        name(object, "channel"),
        name(object, "type"),
        Objects.requireNonNullElse(
            optional(object, "fields", Fields.class, "an object"), Fields.NONE),
        name(object, "message"),
        optional(object, "stamped", Boolean.class, "true or false"),
        name(object, "undecoded"));
  }

  private static Fields objectOf(String line) {
    try (JsonParser parser = JsonValues.FACTORY.createParser(line)) {
      if (JsonValues.readOnly(parser) instanceof Fields object) {
        return object;
      }
      throw new InputException("this line is not a JSON object; a trace has one object a line");
    } catch (IOException e) {
      throw new InputException(
          "this line is not valid JSON: "
              + JsonValues.complaint(e)
              + "; a trace has one object a line",
          e);
    }
  }

  // Other tools may add keys of their own, but a slip for one of ours would change verdicts unseen.
  private void checkKey(String key) {
    if (!harmlessKeys.contains(key)) {
      Spelling.nearest(key, KEYS)
          .filter(known -> key.length() > 3)
          .ifPresent(
              known -> {
                throw new InputException(
                    "unknown key '" + key + "'; did you mean '" + known + "'?");
              });
      if (harmlessKeys.size() < 1_000) {
        harmlessKeys.add(key);
      }
    }
  }

  private static <T> T word(Fields object, String key, Map<String, T> words) {
    String word = required(name(object, key), key);
    T meaning = words.get(word);
    if (meaning == null) {
      throw new InputException(
          "unknown " + key + " '" + word + "'; " + Spelling.hint(word, words.keySet()));
    }
    return meaning;
  }

  private static @Nullable String name(Fields object, String key) {
    return object.get(key) instanceof Long number
        ? number.toString()
        : optional(object, key, String.class, "a string");
  }

  private static long number(Fields object, String key) {
    Object value = required(object.get(key), key);
    // Some writers know no integers, and put 5.0 for 5.
    if (value instanceof Double decimal
        && decimal == Math.rint(decimal)
        && Math.abs(decimal) < 0x1p53) {
      return decimal.longValue();
    }
    if (value instanceof Long number && number >= -MAX_NUMBER && number <= MAX_NUMBER) {
      return number;
    }
    throw new InputException(
        "'" + key + "' must be a whole number of at most 18 digits, not " + Words.value(value));
  }

  private static <T> @Nullable T optional(
      Fields object, String key, Class<T> type, String expected) {
    Object value = object.get(key);
    if (value != null && !type.isInstance(value)) {
      throw new InputException("'" + key + "' must be " + expected + ", not " + Words.value(value));
    }
    return type.cast(value);
  }

  private static <T> T required(@Nullable T value, String key) {
    if (value == null) {
      throw new InputException(
          "'" + key + "' is missing; every line needs node, clock, time and kind");
    }
    return value;
  }
}
