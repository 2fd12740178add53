package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.OtherEngines;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The paper's example: 1 poller and 10 pollees as separate JVMs, checked live. */
class PollingIT {
  private static final List<Object> OPTIONS =
      List.of(
          "--config", Product.POLLING.resolve("overhear.yaml"), "--plugin", Product.POLLING_PLUGIN);
  private static final List<String> POLLEES =
      IntStream.rangeClosed(1, 10).mapToObj(i -> "r" + i).toList();

  @RegisterExtension final Lab lab = new Lab();

  @RepeatedTest(20)
  void aCorrectRunRaisesNoAlarmAndEveryMessageIsStamped(RepetitionInfo repetition)
      throws IOException {
    String transport =
        List.of("sockets", "netty", "sockets", Product.isLinux() ? "netty-epoll" : "netty")
            .get(repetition.getCurrentRepetition() % 4);

    // Starting JVMs is most of the cost, so only the first run of each kind has the paper's size.
    int pollees = repetition.getCurrentRepetition() <= 4 ? 10 : 3;
    String messages = String.valueOf(3 * pollees);

    Checked run = run(Map.of(), "--transport", transport, "--pollees", pollees).exits(0);

    assertViolated(run);
    assertThat(run.report().findValuesAsText("checks"))
        .containsExactly(messages, messages, messages, messages, "1");
    assertThat(run.trace().assertCausal().assertStamped(true).of("received")).hasSize(9 * pollees);
    assertThat(run.process().err()).doesNotContain("overhear:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sockets", "netty"})
  void aReplyCountedTwiceBreaksS1(String transport) throws IOException {
    Checked run = run(Map.of(), "--transport", transport, "--bug", "duplicate-reply").exits(1);

    assertViolated(run, "S1");
    assertThat(run.witnesses("S1")).containsExactly(Map.of("p", "p", "id", 3, "r", "r3"));
    assertThat(run.process().out())
        .contains(
            "VIOLATED S1: every reply is in", "but p had not received reply(id: 3) from r3\n");
    run.trace().assertCausal().assertStamped(true);
    assertTheSpecAgrees(run);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sockets", "netty"})
  void anotherOutcomeForOnePolleeBreaksS2(String transport) throws IOException {
    Checked run = run(Map.of(), "--transport", transport, "--bug", "wrong-outcome").exits(1);

    assertViolated(run, "S2");
    assertThat(run.witnesses("S2"))
        .containsExactlyInAnyOrderElementsOf(
            POLLEES.stream()
                .map(
                    r ->
                        Map.<String, Object>of(
                            "p", "p", "id", 3, "value", r.equals("r5") ? 5 : 6, "r", r))
                .toList());
    assertThat(run.process().out())
        .contains(
            "r5 did not receive outcome(id: 3, value: 5) by the end of the run",
            "r5 received outcome(id: 3, value: 6) from p");
    run.trace().assertCausal().assertStamped(true);
    assertTheSpecAgrees(run);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sockets", "netty"})
  void aStalledPolleeBreaksL2(String transport) throws IOException {
    Checked run = run(Map.of(), "--transport", transport, "--bug", "stall").exits(1);

    assertViolated(run, "L2");
    assertThat(run.witnesses("L2")).containsExactly(Map.of("p", "p", "id", 3, "r", "r7"));
    run.trace().assertCausal().assertStamped(true);
    assertTheSpecAgrees(run);
  }

  @Test
  void aPolleeThatQuitsBreaksTheTotalTimeoutAndTheRecordingSaysTheSame() throws IOException {
    Checked run = run(Map.of(), "--rounds", 1, "--bug", "quit").exits(1);

    assertViolated(run, "S2", "L2", "total");
    assertThat(run.witnesses("total")).containsExactly(Map.of("r", "r7"));
    OtherEngines.assertAgree(lab, run, Product.POLLING.resolve("polling.spec"));
    assertTheSpecAgrees(run);
    Path lines = lab.file("trace.jsonl");
    lab.overhear("export", run.recording(), "--format", "jsonl", "--output", lines).exits(0);
    for (Path trace : List.of(run.recording(), lines)) {
      Checked again = new Checked(lab);
      again.by(lab.overhear("check", trace, OPTIONS, again.options())).exits(1);
      assertThat(again.report()).isEqualTo(run.report());
    }
  }

  @Test
  void aTinyL2BoundNamesExactlyThePolleesThatWereLate() throws IOException {
    Checked run = run(Map.of("POLLING_L2_MICROS", "1"), "--rounds", 1).exits(1);

    assertViolated(run, "L2");
    Trace trace = run.trace();
    Map<String, Long> sentUs =
        trace.of("p", "sent").stream()
            .collect(
                Collectors.toMap(
                    event -> event.get("message").asText(), event -> event.get("time").asLong()));
    List<Map<String, Object>> late =
        trace.of("received").stream()
            .filter(event -> event.get("type").asText().equals("outcome"))
            .filter(
                event -> event.get("time").asLong() > sentUs.get(event.get("message").asText()) + 1)
            .map(
                event -> Map.<String, Object>of("p", "p", "id", 1, "r", event.get("node").asText()))
            .toList();
    assertThat(run.witnesses("L2")).isNotEmpty().containsExactlyInAnyOrderElementsOf(late);
  }

  @Test
  void withPiggybackingOffTheCheckerStillPairsAndOrders() throws IOException {
    Path config = lab.write("off.yaml", "piggyback: off\n");

    Checked run =
        lab.run(
                Map.of(),
                List.of("--config", config, "--plugin", Product.POLLING_PLUGIN),
                Programs.sample("polling"))
            .exits(0);

    assertViolated(run);
    assertThat(run.trace().assertCausal().assertStamped(false).of("received")).hasSize(90);
    assertTheSpecAgrees(run);
  }

  private void assertTheSpecAgrees(Checked run) throws IOException {
    Checked bySpec = new Checked(lab);
    bySpec
        .by(
            lab.overhear(
                "check",
                run.recording(),
                "--spec",
                Product.POLLING.resolve("polling.spec"),
                bySpec.options()))
        .exits(run.process().awaitExit());
    assertThat(bySpec.report()).isEqualTo(run.report());
  }

  private Checked run(Map<String, String> environment, Object... arguments) throws IOException {
    return lab.run(environment, OPTIONS, Programs.sample("polling", arguments));
  }

  private static void assertViolated(Checked run, String... violated) throws IOException {
    assertThat(run.verdicts())
        .as("%s", run.process())
        .isEqualTo(
            Stream.of("S1", "S2", "L1", "L2", "total")
                .collect(
                    Collectors.toMap(
                        name -> name,
                        name -> List.of(violated).contains(name) ? "violated" : "holds")));
  }
}
