package dev.overhear.internal.checker.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.spec.SpecLoader;
import dev.overhear.internal.checker.store.JsonLine;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A trace, told in short lines that are separated by semicolons or line ends.
 *
 * <pre>
 * p started poller; 10ms p sent question(id: 1) to r #m1; r lost; r died; all stopped
 * </pre>
 *
 * <p>A line may start with the time, which otherwise moves on by a microsecond. {@code lost} skips
 * a seq.
 */
public final class Story {
  private static final Pattern LINE =
      Pattern.compile(
          "(?:(\\d+m?s) )?(\\S+) (\\S+)(?: ([^ (]+)(?:\\((.*)\\))?)?(?: (?:to|from) (\\S+))?(?: on"
              + " (\\S+))?(?: #(\\S+))?");

  private final List<TraceEvent> events = new ArrayList<>();
  private final Map<String, Long> running = new TreeMap<>();
  private long timeUs;

  private Story() {}

  public static List<TraceEvent> of(String lines) {
    Story story = new Story();
    Stream.of(lines.split("[;\n]"))
        .map(String::strip)
        .filter(line -> !line.isEmpty())
        .forEach(story::add);
    return story.events;
  }

  /** Checks the properties of a spec against a story. */
  public static Report check(String spec, String story) {
    return check(parse(spec), of(story));
  }

  public static List<Definition> parse(String spec) {
    return new SpecLoader()
        .load("test.spec", spec).stream().<Definition>map(SpecLoader.Stated::property).toList();
  }

  /** Goes through a JSON Lines file, as {@code overhear check} does. */
  public static Report check(List<Definition> properties, List<TraceEvent> lines) {
    Monitor monitor = new Monitor(Long.MAX_VALUE, (property, description, violation) -> {});
    properties.forEach(monitor::add);
    play(lines, monitor);
    return monitor.finish();
  }

  /** Through a file, which gives the marks that the events imply. */
  public static void play(List<TraceEvent> lines, TraceSink sink) {
    try {
      Path file = Files.createTempFile("story", ".jsonl");
      try (JsonGenerator json =
          JsonValues.FACTORY.createGenerator(file.toFile(), JsonEncoding.UTF8)) {
        for (TraceEvent event : lines) {
          JsonValues.write(json, JsonLine.of(event, List.of()));
          json.writeRaw('\n');
        }
      }
      try (StoredTrace trace = StoredTrace.read(List.of(file))) {
        trace.play(sink, () -> false);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void add(String line) {
    Matcher words = LINE.matcher(line);
    assertThat(words.matches()).as(line).isTrue();
    timeUs = words.group(1) == null ? timeUs + 1 : Durations.parseMicros(words.group(1));
    for (String node :
        words.group(2).equals("all") ? List.copyOf(running.keySet()) : List.of(words.group(2))) {
      String verb = words.group(3);
      long seq = running.merge(node, 1L, Long::sum);
      long clock = events.size() + 1L;
      switch (verb) {
        case "lost" -> {}
        case "started" -> {
          running.put(node, 1L);
          events.add(
              TraceEvent.started(
                  node, Objects.requireNonNullElse(words.group(4), "node"), clock, timeUs));
        }
        case "stopped", "died" ->
            events.add(
                TraceEvent.stopped(
                    node, null, running.remove(node), clock, timeUs, verb.equals("stopped")));
        default -> {
          boolean undecoded = "?".equals(words.group(4));
          Event.Kind kind = Event.Kind.valueOf(verb.toUpperCase(Locale.ROOT).replace('-', '_'));
          events.add(
              new TraceEvent(
                  node,
                  null,
                  seq,
                  clock,
                  timeUs,
                  kind,
                  words.group(6),
                  words.group(7),
                  undecoded ? null : words.group(4),
                  fields(words.group(5)),
                  words.group(8),
                  null,
                  undecoded ? "garbled" : null));
        }
      }
    }
  }

  private static Fields fields(String text) {
    String json =
        "{"
            + Objects.requireNonNullElse(text, "")
                .replaceAll("([\\p{L}_][\\w.-]*):", "\"$1\":")
                .replace('\'', '"')
            + "}";
    try (JsonParser parser = JsonValues.FACTORY.createParser(json)) {
      return (Fields) JsonValues.readOnly(parser);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
