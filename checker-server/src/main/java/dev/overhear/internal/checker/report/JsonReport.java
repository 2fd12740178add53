package dev.overhear.internal.checker.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.store.JsonLine;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Latency;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The report as JSON. */
public final class JsonReport {
  private static final int FORMAT = 1;

  private JsonReport() {}

  public static void write(Report report, Path file) {
    try (JsonGenerator json =
        JsonValues.FACTORY.createGenerator(Files.newOutputStream(file)).useDefaultPrettyPrinter()) {
      JsonValues.write(json, fieldsOf(report, Integer.MAX_VALUE));
      json.writeRaw('\n');
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  /** With at most the given number of each property's violations. */
  public static Fields fieldsOf(Report report, int listed) {
    Fields.Builder fields =
        new Fields.Builder()
            .put("format", FORMAT)
            .put("verdict", report.verdict().word())
            .put("events", report.events())
            .put("nodes", report.nodes().stream().map(JsonReport::fieldsOf).toList())
            .put(
                "properties",
                report.properties().stream().map(property -> fieldsOf(property, listed)).toList())
            .put("notes", report.notes());
    if (!report.faults().rules().isEmpty()) {
      fields.put(
          "faults",
          new Fields.Builder()
              .put("seed", report.faults().seed())
              .put("rules", report.faults().rules().stream().map(JsonReport::fieldsOf).toList())
              .build());
    }
    return fields.build();
  }

  public static Fields fieldsOf(Violation violation) {
    Fields.Builder fields =
        new Fields.Builder()
            .put("witness", violation.witness())
            .put("message", violation.message())
            .put("events", linesOf(violation.events()))
            .put("missing", violation.missing().stream().map(JsonReport::fieldsOf).toList());
    if (violation.deadline() != null) {
      fields.put("deadline", violation.deadline());
    }
    return fields
        .putIfGiven("atEnd", violation.atEnd() ? true : null)
        .put("faults", linesOf(violation.faults()))
        .build();
  }

  public static Fields fieldsOf(PropertyResult property, int listed) {
    Fields.Builder fields =
        new Fields.Builder()
            .put("name", property.name())
            .put("description", property.description())
            .put("kind", property.kind())
            .put("verdict", property.verdict().word())
            .put("checks", property.checks())
            .put("violationCount", property.violationCount())
            .put(
                "violations",
                property.violations().stream().limit(listed).map(JsonReport::fieldsOf).toList())
            .put("reasons", property.reasons())
            .put("notes", property.notes());
    Latency latency = property.latency();
    if (latency != null) {
      fields.put(
          "latency",
          new Fields.Builder()
              .put("bound", latency.boundUs())
              .put("count", latency.count())
              .put("median", latency.medianUs())
              .put("p99", latency.p99Us())
              .put("max", latency.maxUs())
              .build());
    }
    return fields.build();
  }

  public static Fields fieldsOf(Report.Node node) {
    return new Fields.Builder()
        .put("name", node.name())
        .put("role", node.role())
        .put("events", node.events())
        .put("lost", node.lost())
        .put("undecoded", node.undecoded())
        .build();
  }

  private static Fields fieldsOf(Report.FaultRule rule) {
    return new Fields.Builder()
        .put("id", rule.id())
        .put("rule", rule.rule())
        .put("state", rule.state())
        .put("fired", rule.fired())
        .build();
  }

  private static Fields fieldsOf(Violation.Missing event) {
    return new Fields.Builder()
        .put("node", event.node())
        .put("kind", TraceEvent.wordFor(event.kind()))
        .put("type", event.type())
        .put("peer", event.peer())
        .put("fields", event.fields())
        .build();
  }

  private static List<Fields> linesOf(List<TraceEvent> events) {
    return events.stream().map(event -> JsonLine.of(event, List.of())).toList();
  }
}
