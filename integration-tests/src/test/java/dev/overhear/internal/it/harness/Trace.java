package dev.overhear.internal.it.harness;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** An exported trace. */
public record Trace(List<JsonNode> events) {
  public List<JsonNode> of(String kind) {
    return events.stream().filter(event -> event.get("kind").asText().equals(kind)).toList();
  }

  public List<JsonNode> of(String node, String kind) {
    return of(kind).stream().filter(event -> event.get("node").asText().equals(node)).toList();
  }

  /** Each node's clocks rise with nothing lost, and every receive lies above its own send. */
  public Trace assertCausal() {
    return assertOrdered(Set.of());
  }

  /** The same, except that a corrupted message need not arrive as it was sent. */
  public Trace assertPaired() {
    return assertOrdered(
        of("fault").stream()
            .filter(fault -> fault.at("/fields/action").asText().equals("corrupt"))
            .map(fault -> fault.get("message"))
            .collect(Collectors.toSet()));
  }

  private Trace assertOrdered(Set<JsonNode> corrupted) {
    Map<String, JsonNode> latest = new HashMap<>();
    Map<String, JsonNode> sends = new HashMap<>();
    for (JsonNode event : events) {
      JsonNode before = latest.put(event.get("node").asText(), event);
      String kind = event.get("kind").asText();
      if (!kind.equals("started")) {
        assertThat(event.get("clock").asLong())
            .as(event::toString)
            .isGreaterThan(before.get("clock").asLong());
        assertThat(event.get("seq").asLong())
            .as(event::toString)
            .isEqualTo(before.get("seq").asLong() + 1);
      }
      if (kind.endsWith("sent")) {
        assertThat(sends.put(event.get("message").asText(), event)).as(event::toString).isNull();
      } else if (kind.endsWith("received")) {
        assertPair(
            sends.get(event.path("message").asText()),
            event,
            corrupted.contains(event.get("message")));
      }
    }
    return this;
  }

  /** There are receives, and each came with a stamp, or each without. */
  public Trace assertStamped(boolean stamped) {
    assertThat(of("received"))
        .isNotEmpty()
        .allSatisfy(
            event ->
                assertThat(event.get("stamped").asBoolean())
                    .as(event::toString)
                    .isEqualTo(stamped));
    return this;
  }

  private static void assertPair(JsonNode send, JsonNode receive, boolean corrupted) {
    assertThat(send).as(() -> "the send of " + receive).isNotNull();
    assertThat(receive.get("clock").asLong())
        .as(receive::toString)
        .isGreaterThan(send.get("clock").asLong());
    assertThat(List.of(receive.get("peer"), receive.get("node")))
        .isEqualTo(List.of(send.get("node"), send.get("peer")));
    // Chunks, which is what guessing makes of binary streams, need not be the same at both ends.
    if (!corrupted
        && receive.has("type")
        && (receive.has("channel") || !receive.get("type").asText().equals("bytes"))) {
      assertThat(List.of(receive.get("type"), receive.get("fields")))
          .isEqualTo(List.of(send.get("type"), send.get("fields")));
    }
  }
}
