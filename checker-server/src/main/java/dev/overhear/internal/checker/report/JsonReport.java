package dev.overhear.internal.checker.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.store.JsonLine;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes the report as JSON. */
public final class JsonReport {
  private static final int FORMAT = 1;

  private JsonReport() {}

  public static void write(Report report, Path file) {
    try (JsonGenerator json =
        JsonValues.FACTORY.createGenerator(Files.newOutputStream(file)).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("format", FORMAT);
      json.writeStringField("verdict", report.verdict().word());
      json.writeNumberField("events", report.events());
      field(json, "nodes", report.nodes().stream().map(JsonReport::fieldsOf).toList());
      json.writeArrayFieldStart("properties");
      for (PropertyResult property : report.properties()) {
        write(json, property);
      }
      json.writeEndArray();
      field(json, "notes", report.notes());
      if (!report.faults().rules().isEmpty()) {
        field(
            json,
            "faults",
            new Fields.Builder()
                .put("seed", report.faults().seed())
                .put("rules", report.faults().rules().stream().map(JsonReport::fieldsOf).toList())
                .build());
      }
      json.writeEndObject();
      json.writeRaw('\n');
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  private static Fields fieldsOf(Report.Node node) {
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

  private static void write(JsonGenerator json, PropertyResult property) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", property.name());
    json.writeStringField("description", property.description());
    json.writeStringField("kind", property.kind());
    json.writeStringField("verdict", property.verdict().word());
    json.writeNumberField("checks", property.checks());
    json.writeNumberField("violationCount", property.violationCount());
    json.writeArrayFieldStart("violations");
    for (Violation violation : property.violations()) {
      json.writeStartObject();
      field(json, "witness", violation.witness());
      json.writeStringField("message", violation.message());
      events(json, "events", violation.events());
      field(json, "missing", violation.missing().stream().map(JsonReport::fieldsOf).toList());
      if (violation.deadline() != null) {
        field(json, "deadline", violation.deadline());
      }
      events(json, "faults", violation.faults());
      json.writeEndObject();
    }
    json.writeEndArray();
    field(json, "reasons", property.reasons());
    field(json, "notes", property.notes());
    json.writeEndObject();
  }

  private static void field(JsonGenerator json, String name, Object value) throws IOException {
    json.writeFieldName(name);
    JsonValues.write(json, value);
  }

  private static void events(JsonGenerator json, String name, List<TraceEvent> events)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (TraceEvent event : events) {
      JsonLine.write(json, event, List.of());
    }
    json.writeEndArray();
  }
}
