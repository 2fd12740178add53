package dev.overhear.internal.checker.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.store.JsonLine;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Latency;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.Event;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A report as JSON, for another process to merge with others. It is the user's format, with what
 * merging needs besides.
 */
public final class ReportCodec {
  private static final long FORMAT = 1;
  private static final String FOREIGN = "these are no verdicts that Overhear wrote";

  private ReportCodec() {}

  /** It lists as many violations as fit in the given number of characters. */
  public static String write(Report report, int maxChars) {
    for (int listed = Ledger.MAX_LISTED; ; listed /= 2) {
      Map<String, @Nullable Object> json = new LinkedHashMap<>(JsonReport.fieldsOf(report, listed));
      json.put(
          "histograms",
          report.properties().stream()
              .map(
                  property -> property.latency() == null ? List.of() : property.latency().buckets())
              .toList());
      String text = JsonValues.text(json);
      if (text.length() <= maxChars || listed == 0) {
        return text;
      }
    }
  }

  public static Report read(String text) {
    return take(parse(text), ReportCodec::reportOf);
  }

  public static Fields parse(String text) {
    try (JsonParser parser = JsonValues.FACTORY.createParser(text)) {
      if (!(JsonValues.readOnly(parser) instanceof Fields json)
          || !(json.get("format") instanceof Long format)) {
        throw new InputException(FOREIGN);
      } else if (format != FORMAT) {
        throw new InputException(
            "verdicts have format "
                + format
                + ", and this Overhear reads "
                + FORMAT
                + "; upgrade it");
      } else {
        return json;
      }
    } catch (IOException e) {
      throw new InputException(FOREIGN, e);
    }
  }

  /** The function may take the object apart with no checks of its own. */
  public static <T> T take(Fields json, Function<Fields, T> reader) {
    try {
      return reader.apply(json);
    } catch (ClassCastException
        | NullPointerException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw new InputException(FOREIGN, e);
    }
  }

  public static Violation violationOf(Fields json) {
    return new Violation(
        object(json, "witness"),
        text(json, "message"),
        events(json, "events"),
        list(json, "missing", Fields.class).stream()
            .map(
                missing ->
                    new Violation.Missing(
                        text(missing, "node"),
                        Event.Kind.valueOf(constant(missing, "kind")),
                        (String) missing.get("type"),
                        (String) missing.get("peer"),
                        object(missing, "fields")))
            .toList(),
        (Long) json.get("deadline"),
        json.containsKey("atEnd"),
        events(json, "faults"));
  }

  public static String text(Fields json, String name) {
    return (String) requireNonNull(json.get(name));
  }

  public static long number(Fields json, String name) {
    return (Long) requireNonNull(json.get(name));
  }

  private static Report reportOf(Fields json) {
    List<Fields> properties = list(json, "properties", Fields.class);
    List<?> histograms = list(json, "histograms", Object.class);
    return new Report(
        number(json, "events"),
        list(json, "nodes", Fields.class).stream()
            .map(
                node ->
                    new Report.Node(
                        text(node, "name"),
                        (String) node.get("role"),
                        number(node, "events"),
                        number(node, "lost"),
                        number(node, "undecoded")))
            .toList(),
        IntStream.range(0, properties.size())
            .mapToObj(i -> propertyOf(properties.get(i), (List<?>) histograms.get(i)))
            .toList(),
        list(json, "notes", String.class),
        Report.Faults.NONE);
  }

  private static PropertyResult propertyOf(Fields json, List<?> buckets) {
    Latency latency =
        json.get("latency") instanceof Fields own
            ? new Latency(
                number(own, "bound"),
                number(own, "max"),
                buckets.stream().map(Long.class::cast).toList())
            : null;
    return new PropertyResult(
        text(json, "name"),
        text(json, "description"),
        text(json, "kind"),
        Verdict.valueOf(constant(json, "verdict")),
        number(json, "checks"),
        number(json, "violationCount"),
        list(json, "violations", Fields.class).stream().map(ReportCodec::violationOf).toList(),
        list(json, "reasons", String.class),
        list(json, "notes", String.class),
        latency);
  }

  private static List<TraceEvent> events(Fields json, String name) {
    return list(json, name, Fields.class).stream().map(JsonLine::eventOf).toList();
  }

  private static Fields object(Fields json, String name) {
    return (Fields) requireNonNull(json.get(name));
  }

  private static String constant(Fields json, String name) {
    return text(json, name).toUpperCase(Locale.ROOT);
  }

  private static <T> List<T> list(Fields json, String name, Class<T> type) {
    return ((List<?>) requireNonNull(json.get(name))).stream().map(type::cast).toList();
  }
}
