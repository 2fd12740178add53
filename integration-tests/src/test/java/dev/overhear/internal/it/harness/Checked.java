package dev.overhear.internal.it.harness;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.overhear.internal.checker.store.ExportFormat;
import dev.overhear.internal.checker.store.StoredTrace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A checker's process, with the report and the trace that it leaves. */
public final class Checked {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path report;
  private final Path recording;
  private final Lab lab;
  private Child process;
  private boolean recorded = true;

  public Checked(Lab lab) {
    this.lab = lab;
    report = lab.file("report.json");
    recording = lab.file("recording");
  }

  public List<Object> options() {
    return recorded
        ? List.of("--report", report, "--record", recording)
        : List.of("--report", report);
  }

  Checked unrecorded() {
    recorded = false;
    return this;
  }

  public Checked by(Child checker) {
    process = checker;
    return this;
  }

  public Child process() {
    return process;
  }

  public Path recording() {
    return recording;
  }

  public Checked exits(int code) {
    process.exits(code);
    return this;
  }

  public JsonNode report() throws IOException {
    return JSON.readTree(report.toFile());
  }

  public JsonNode property(String name) throws IOException {
    return report()
        .get("properties")
        .valueStream()
        .filter(property -> property.get("name").asText().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The verdicts by property. */
  public Map<String, String> verdicts() throws IOException {
    return report()
        .get("properties")
        .valueStream()
        .collect(
            Collectors.toMap(
                property -> property.get("name").asText(),
                property -> property.get("verdict").asText()));
  }

  public List<String> violated() throws IOException {
    return verdicts().entrySet().stream()
        .filter(entry -> entry.getValue().equals("violated"))
        .map(Map.Entry::getKey)
        .toList();
  }

  public List<Map<String, Object>> witnesses(String property) throws IOException {
    return JSON.convertValue(property(property).findValues("witness"), new TypeReference<>() {});
  }

  /** The recording, as exported. */
  public Trace trace() throws IOException {
    Path lines = lab.file("trace.jsonl");
    // Not by the command, which has tests of its own: a JVM for each trace would cost minutes.
    try (StoredTrace stored = StoredTrace.read(List.of(recording))) {
      ExportFormat.JSONL.write(lines, stored);
    }
    return new Trace(JSON.readerFor(JsonNode.class).<JsonNode>readValues(lines.toFile()).readAll());
  }
}
