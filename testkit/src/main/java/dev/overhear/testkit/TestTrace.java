package dev.overhear.testkit;

import dev.overhear.internal.testkit.EmbeddedChecker;
import dev.overhear.property.Property;
import dev.overhear.property.PropertyPlugin;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A made-up run, for testing a property without a cluster. Events happen in the order of the calls,
 * a microsecond apart.
 *
 * <pre>{@code
 * new TestTrace()
 *     .start("c", "client").start("s", "server")
 *     .message("c", "s", "request", Map.of("id", 1))
 *     .after(Duration.ofSeconds(3))
 *     .check(new Promises())
 *     .assertViolated("answered");
 * }</pre>
 */
public final class TestTrace {
  private record InFlight(String from, String to, String type, Map<String, ?> fields, String id) {}

  private final List<Map<String, @Nullable Object>> lines = new ArrayList<>();

  /** The latest number of each running node's events. */
  private final Map<String, Long> running = new LinkedHashMap<>();

  private final List<InFlight> inFlight = new ArrayList<>();
  private long timeUs;
  private boolean unfinished;

  /** An empty trace. */
  public TestTrace() {}

  /** Starts a node, or starts it again. */
  public TestTrace start(String node, String role) {
    running.put(node, 0L);
    add(node, "started").put("role", role);
    return this;
  }

  /** A message that arrives at once. */
  public TestTrace message(String from, String to, String type, Map<String, ?> fields) {
    send(from, to, type, fields);
    return receive(inFlight.remove(inFlight.size() - 1));
  }

  /** A message that is lost, unless {@link #deliver} follows. */
  public TestTrace send(String from, String to, String type, Map<String, ?> fields) {
    InFlight message =
        new InFlight(from, to, type, new LinkedHashMap<>(fields), "m" + lines.size());
    describe(add(from, "sent"), message, to);
    inFlight.add(message);
    return this;
  }

  /** The oldest message of this type that is still on its way between two nodes arrives. */
  public TestTrace deliver(String from, String to, String type) {
    InFlight message =
        inFlight.stream()
            .filter(
                sent ->
                    sent.from().equals(from) && sent.to().equals(to) && sent.type().equals(type))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "no " + type + " is on its way from " + from + " to " + to));
    inFlight.remove(message);
    return receive(message);
  }

  /** Something that a tap reports. */
  public TestTrace did(String node, String type, Map<String, ?> fields) {
    add(node, "did").putAll(Map.of("type", type, "fields", new LinkedHashMap<>(fields)));
    return this;
  }

  /** Lets time pass. */
  public TestTrace after(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("time cannot go back by " + time.negated());
    }
    timeUs += TimeUnit.MICROSECONDS.convert(time);
    return this;
  }

  /** The node exits. */
  public TestTrace stop(String node) {
    return end(node, true);
  }

  /** The node dies, and what it did since its last event is unknown. */
  public TestTrace kill(String node) {
    return end(node, false);
  }

  /** Some reports of the node are lost, between its last event and its next. */
  public TestTrace loseReports(String node) {
    running.put(node, seqOf(node) + 1);
    return this;
  }

  /** The trace ends with its nodes still running. Without this, they all exit at its end. */
  public TestTrace unfinished() {
    unfinished = true;
    return this;
  }

  /** Checks a plugin's properties. */
  public Verdicts check(PropertyPlugin plugin) {
    return check(plugin.properties(), Map.of());
  }

  /** Checks these properties. */
  public Verdicts check(Property... properties) {
    return check(List.of(properties), Map.of());
  }

  /** Checks the properties of a spec file. */
  public Verdicts check(Path spec) {
    return check(List.of(), Map.of("spec", List.of(spec)));
  }

  /** The trace itself stays as it is, and can go on. */
  private Verdicts check(List<Property> properties, Map<String, List<Path>> files) {
    TestTrace whole = new TestTrace();
    whole.lines.addAll(lines);
    whole.running.putAll(running);
    whole.timeUs = timeUs;
    running.keySet().forEach(unfinished ? node -> whole.add(node, "link-sent") : whole::stop);
    return new Verdicts(new EmbeddedChecker(properties, files).check(whole.lines));
  }

  private TestTrace receive(InFlight message) {
    describe(add(message.to(), "received"), message, message.from());
    return this;
  }

  private TestTrace end(String node, boolean clean) {
    add(node, "stopped").put("fields", Map.of("clean", clean));
    running.remove(node);
    return this;
  }

  private Map<String, @Nullable Object> add(String node, String kind) {
    long seq = seqOf(node) + 1;
    running.put(node, seq);
    Map<String, @Nullable Object> line =
        new HashMap<>(
            Map.of(
                "node",
                node,
                "kind",
                kind,
                "seq",
                seq,
                "clock",
                lines.size() + 1,
                "time",
                ++timeUs));
    lines.add(line);
    return line;
  }

  private long seqOf(String node) {
    Long seq = running.get(node);
    if (seq == null) {
      throw new IllegalArgumentException("the node " + node + " is not running; start it first");
    }
    return seq;
  }

  private static void describe(Map<String, @Nullable Object> line, InFlight message, String peer) {
    line.putAll(
        Map.of(
            "peer",
            peer,
            "type",
            message.type(),
            "fields",
            message.fields(),
            "message",
            message.id()));
  }
}
