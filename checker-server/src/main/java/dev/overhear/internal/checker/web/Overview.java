package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.hub.HubStatus;
import dev.overhear.internal.checker.report.JsonReport;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the page shows beside the diagram. */
final class Overview {
  private Overview() {}

  /**
   * The report, with each listed violation as just its witness, and with what a running checker
   * knows of its nodes.
   */
  static Map<String, @Nullable Object> of(Status status, int listed) {
    Report report = status.report();
    Status.Live live = status.live();
    Map<String, HubStatus.Agent> agents = new HashMap<>();
    if (live != null) {
      live.hub().agents().forEach(agent -> agents.put(agent.name(), agent));
    }
    Map<String, @Nullable Object> json = new LinkedHashMap<>(JsonReport.fieldsOf(report, 0));
    json.put(
        "properties", report.properties().stream().map(property -> of(property, listed)).toList());
    json.put(
        "nodes", report.nodes().stream().map(node -> of(node, agents.get(node.name()))).toList());
    json.put(
        "constants",
        status.constants().entrySet().stream()
            .map(constant -> List.of(constant.getKey(), constant.getValue().toString()))
            .toList());
    json.put("live", live != null);
    json.put("troubles", live == null ? List.of() : live.troubles());
    Events events = new Events(status.pages());
    json.put(
        "start",
        events
            .between(events.first(), events.first() + 1)
            .mapToLong(first -> first.event().time())
            .findFirst()
            .orElse(0));
    return json;
  }

  private static Map<String, @Nullable Object> of(PropertyResult property, int listed) {
    Map<String, @Nullable Object> json =
        new LinkedHashMap<>(JsonReport.fieldsOf(property, 0).without("violations"));
    json.put(
        "witnesses",
        property.violations().stream()
            .limit(listed)
            .map(
                violation ->
                    Words.printable(
                        violation.witness().isEmpty()
                            ? violation.message()
                            : Words.witness(violation.witness())))
            .toList());
    return json;
  }

  private static Map<String, @Nullable Object> of(
      Report.Node node, HubStatus.@Nullable Agent agent) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>(JsonReport.fieldsOf(node));
    if (agent != null) {
      json.put("lag", agent.lagUs());
      json.put("silent", agent.silent());
    }
    return json;
  }
}
