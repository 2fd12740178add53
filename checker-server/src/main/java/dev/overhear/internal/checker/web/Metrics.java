package dev.overhear.internal.checker.web;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.hub.HubStatus;
import dev.overhear.internal.checker.order.Unstamped;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A status, as Prometheus reads it. */
final class Metrics {
  static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;
  private static final double MICROS = 1e6;

  /** Each label value is a time series, which Prometheus has to keep. */
  private static final int MAX_NODES = 1_000;

  private final MetricSnapshots.Builder all = MetricSnapshots.builder();

  private Metrics() {}

  static byte[] of(Report report, Status.Live live) throws IOException {
    Metrics metrics = new Metrics();
    metrics.addFlow(report, live);
    metrics.addProperties(report.properties(), live);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(out, metrics.all.build());
    return out.toByteArray();
  }

  private void addFlow(Report report, Status.Live live) {
    HubStatus hub = live.hub();
    counter("events", "Events that were checked.", one(report.events()));
    counter(
        "lost_events",
        "Events that were dropped, or came too late.",
        one(report.nodes().stream().mapToLong(Report.Node::lost).sum()));
    counter(
        "undecoded_messages",
        "Messages that did not decode.",
        one(report.nodes().stream().mapToLong(Report.Node::undecoded).sum()));
    counter(
        "node_lost_events",
        "Lost events, for each node that has any.",
        by(
            "node",
            report.nodes().stream().filter(node -> node.lost() > 0).limit(MAX_NODES),
            Report.Node::name,
            Report.Node::lost));
    counter("datagrams", "Datagrams that arrived.", one(hub.datagrams()));
    counter("datagram_bytes", "Their bytes.", one(hub.bytes()));
    counter(
        "rejected_datagrams",
        "Datagrams that the checker dropped.",
        by("reason", hub.rejected().entrySet().stream(), Map.Entry::getKey, Map.Entry::getValue));
    counter(
        "agent_rejected_datagrams", "Datagrams that agents dropped.", one(hub.rejectedByAgents()));
    counter(
        "unstamped_connections",
        "Directions of TCP connections that carry no clocks.",
        by(
            "reason",
            Stream.of(Unstamped.values()),
            Unstamped::word,
            reason -> live.unstamped().getOrDefault(reason, 0L)));
    counter(
        "faults",
        "Injected faults.",
        by(
            "rule",
            hub.faults().rules().stream(),
            rule -> String.valueOf(rule.id()),
            Report.FaultRule::fired));
    counter(
        "unrelayed_events",
        "Events that did not fit in the buffer for a parent or a topic.",
        one(live.unrelayed()));
    counter("webhook_failures", "Posts that were given up.", one(live.failedPosts()));
    gauge("agents", "Agents that have joined and not left.", one(hub.agents().size()));
    gauge(
        "silent_agents",
        "Those of them that are not waited for.",
        one(hub.agents().stream().filter(HubStatus.Agent::silent).count()));
    gauge(
        "node_lag_seconds",
        "How far behind the present a node's reports are.",
        by(
            "node",
            hub.agents().stream().limit(MAX_NODES),
            HubStatus.Agent::name,
            agent -> agent.lagUs() / MICROS));
    gauge(
        "pending_bytes", "The heap of events that wait for their turn.", one(live.pendingBytes()));
    gauge(
        "heap_bytes",
        "The heap in use.",
        one(Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()));
    gauge("healthy", "1 while the health route says ok.", one(live.troubles().isEmpty() ? 1 : 0));
  }

  private void addProperties(List<PropertyResult> properties, Status.Live live) {
    counter(
        "checks",
        "Checks of a property.",
        by("property", properties.stream(), PropertyResult::name, PropertyResult::checks));
    counter(
        "violations",
        "Distinct witnesses against a property.",
        by("property", properties.stream(), PropertyResult::name, PropertyResult::violationCount));
    gauge(
        "property_memory_bytes",
        "An estimate of the heap that a property uses.",
        by("property", live.bytes().entrySet().stream(), Map.Entry::getKey, Map.Entry::getValue));
    gauge(
        "latency_p99_seconds",
        "The 99th percentile of the deadlines that were met.",
        by(
            "property",
            properties.stream().filter(property -> property.latency() != null),
            PropertyResult::name,
            property -> requireNonNull(property.latency()).p99Us() / MICROS));
    Map<Labels, Double> verdicts = new LinkedHashMap<>();
    for (PropertyResult property : properties) {
      for (Verdict verdict : Verdict.values()) {
        verdicts.put(
            Labels.of("property", property.name(), "verdict", verdict.word()),
            property.verdict() == verdict ? 1.0 : 0.0);
      }
    }
    gauge("verdict", "1 for a property's verdict so far.", verdicts);
  }

  private void counter(String name, String help, Map<Labels, Double> values) {
    CounterSnapshot.Builder counter = CounterSnapshot.builder().name("overhear_" + name).help(help);
    values.forEach(
        (labels, value) ->
            counter.dataPoint(
                CounterSnapshot.CounterDataPointSnapshot.builder()
                    .labels(labels)
                    .value(value)
                    .build()));
    all.metricSnapshot(counter.build());
  }

  private void gauge(String name, String help, Map<Labels, Double> values) {
    GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name("overhear_" + name).help(help);
    values.forEach(
        (labels, value) ->
            gauge.dataPoint(
                GaugeSnapshot.GaugeDataPointSnapshot.builder()
                    .labels(labels)
                    .value(value)
                    .build()));
    all.metricSnapshot(gauge.build());
  }

  private static Map<Labels, Double> one(long value) {
    return Map.of(Labels.EMPTY, (double) value);
  }

  private static <T> Map<Labels, Double> by(
      String label, Stream<T> items, Function<T, String> name, Function<T, Number> value) {
    return items.collect(
        Collectors.toMap(
            item -> Labels.of(label, name.apply(item)),
            item -> value.apply(item).doubleValue(),
            Double::sum));
  }
}
