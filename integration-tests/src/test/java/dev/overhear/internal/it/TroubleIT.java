package dev.overhear.internal.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.DatagramRelay;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Talker;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Real processes on a bad network, paused, killed, flooding, and among strangers. */
class TroubleIT {
  private static final String ASK = "say:{\"type\":\"ask\",\"id\":1}";
  private static final String HEARD =
      "liveness heard: each a sent ask(id) to b has within 1h some b received ask(id) from a";

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void aRelayThatLosesAFifthOfTheDatagramsLosesNoEvent() throws Exception {
    Served checker =
        lab.serve(
            "--spec",
            lab.write(
                "p.spec",
                Files.readString(Product.POLLING.resolve("polling.spec"))
                    .replace(" 2s ", " 60s ")));
    try (DatagramRelay relay = new DatagramRelay(checker, 0.2)) {
      lab.start(
              Programs.sample(
                  "polling",
                  "--pollees",
                  4,
                  "--rounds",
                  200,
                  "--jvm-option",
                  checker.agent("{name}").replace(checker.address(), relay.address())))
          .exits(0);

      assertThat(checker.stop(0).trace().assertCausal().of("received")).hasSize(4 * 3 * 200);
      assertThat(relay.lost).hasPositiveValue();
    }
  }

  @Test
  void anAgentThatIsPausedIsSetAsideAndRaisesNoAlarm() throws Exception {
    Served checker = lab.serve("--spec", lab.write("h.spec", HEARD));
    Child server = talker(checker, "b", "listen", "accept", "hear", "hear");
    Child client =
        talker(
            checker, "a", "connect:" + server.awaitOut("port (\\d+)"), "say:hello", "pause", ASK);
    server.awaitOut("heard hello");

    signal("STOP", server);
    checker.awaitMetric("overhear_silent_agents", 1);
    client.sendLine("");
    client.exits(0);
    signal("CONT", server);

    server.exits(0);
    Checked checked = checker.stop(0);
    assertThat(checked.trace().assertCausal().of("received")).hasSize(2);
  }

  @Test
  void aNodeThatIsKilledMakesItsDeadlinesInconclusive() throws Exception {
    Served checker = lab.serve("--spec", lab.write("h.spec", HEARD.replace("1h", "100ms")));
    Child server = talker(checker, "b", "listen", "accept", "hear", "pause");
    Child client =
        talker(
            checker,
            "a",
            "connect:" + server.awaitOut("port (\\d+)"),
            "say:hello",
            "pause",
            ASK,
            "sleep:200");
    server.awaitOut("heard hello");

    server.kill();
    client.sendLine("");
    client.exits(0);

    assertThat(checker.stop(3).property("heard").get("reasons").toString())
        .contains("b went silent");
  }

  @Test
  void aFloodNeverWaitsForTheCheckerAndEveryEventIsCheckedOrCounted() throws Exception {
    Served checker = lab.serve("--spec", lab.write("n.spec", "safety none: no _ sent bad()"));
    Child server = talker(checker, "b", "listen", "accept", "hear", "drain", "pause");
    Child client =
        talker(
            checker,
            "a",
            "connect:" + server.awaitOut("port (\\d+)"),
            "say:hello",
            "pause",
            "flood:200000",
            "close",
            "pause");
    server.awaitOut("heard hello");

    signal("STOP", checker.process());
    client.sendLine("");
    server.awaitOut("drained 20000000");
    signal("CONT", checker.process());
    await()
        .atMost(Duration.ofMinutes(2))
        .until(
            () ->
                checker.metric("overhear_events_total")
                        + checker.metric("overhear_lost_events_total")
                    >= 400_004);
    client.sendLine("");
    server.sendLine("");
    client.exits(0);
    server.exits(0);

    JsonNode sender = checker.stop(3).report().at("/nodes/0");
    assertThat(sender.get("lost").asLong()).isPositive();
    // Writes that end within a line add links.
    assertThat(sender.get("events").asLong() + sender.get("lost").asLong())
        .isBetween(200_003L, 203_000L);
  }

  @Test
  void strangersAreCountedAndDroppedAtBothEnds() throws Exception {
    Served checker = lab.serve();
    try (DatagramRelay relay = new DatagramRelay(checker, 0)) {
      Child node =
          lab.start(
              Programs.java(
                      Talker.class, checker.agent("n").replace(checker.address(), relay.address()))
                  .with("listen", "connect", "say:one", "accept", "hear", "pause"));
      node.awaitOut("heard one");
      // A start, a send, a link for the first byte, and a receive.
      checker.awaitMetric("overhear_events_total", 4);

      for (List<DatagramRelay.Passed> passed : List.of(relay.toChecker, relay.toAgents)) {
        for (DatagramRelay.Passed genuine : List.copyOf(passed).subList(1, 4)) {
          byte[] forged = genuine.bytes().clone();
          forged[36]++;
          genuine.send(genuine.bytes());
          genuine.send(forged);
          genuine.send(Arrays.copyOf("garbage".getBytes(UTF_8), 100));
        }
      }

      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  Stream.of("garbage", "wrong-key", "stale")
                          .allMatch(
                              reason ->
                                  checker.metric(
                                          "overhear_rejected_datagrams_total{reason=\""
                                              + reason
                                              + "\"}")
                                      >= 3)
                      && checker.metric("overhear_agent_rejected_datagrams_total") >= 9);
      node.sendLine("");
      assertThat(node.exits(0).err()).isEmpty();
      assertThat(checker.stop(0).trace().assertCausal().events()).hasSize(5);
    }
  }

  private Child talker(Served checker, String node, String... steps) throws IOException {
    return lab.start(Programs.java(Talker.class, checker.agent(node)).with(List.of(steps)));
  }

  private void signal(String name, Child process) throws IOException {
    lab.start(new Launch("sh", "-c", "kill -" + name + " " + process.pid())).exits(0);
  }
}
