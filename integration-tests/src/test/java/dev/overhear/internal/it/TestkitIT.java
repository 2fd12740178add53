package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.programs.Talker;
import dev.overhear.property.Formulas;
import dev.overhear.property.Property;
import dev.overhear.property.Var;
import dev.overhear.testkit.Jvm;
import dev.overhear.testkit.Overhear;
import dev.overhear.testkit.TestTrace;
import dev.overhear.testkit.Verdict;
import dev.overhear.testkit.Verdicts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

/** The testkit, as its users' tests call it. */
class TestkitIT {
  private static final Path POLLING = Product.POLLING.resolve("polling.spec");

  private final TestTrace trace =
      new TestTrace()
          .start("p", "poller")
          .start("r", "pollee")
          .message("p", "r", "question", Map.of("id", 1));

  @Test
  void aMadeUpRunGetsItsVerdictsAndCanGoOn() {
    trace.send("r", "p", "reply", Map.of("id", 1));
    assertThat(trace.check(POLLING).of("L1")).isEqualTo(Verdict.VIOLATED);

    Verdicts verdicts =
        trace
            .message("p", "r", "outcome", Map.of("id", 1, "value", 0))
            .deliver("r", "p", "reply")
            .check(POLLING);

    verdicts.assertViolated("S1");
    assertThat(verdicts.witnesses("S1")).containsExactly(Map.of("p", "p", "id", 1L, "r", "r"));
    assertThatThrownBy(verdicts::assertHolds)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("but p had not received reply(id: 1) from r");
    assertThatThrownBy(() -> verdicts.assertViolated("S2")).isInstanceOf(AssertionError.class);
  }

  @Test
  void whatIsUnknownIsInconclusive() {
    assertThat(trace.unfinished().check(POLLING).of("L1")).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(trace.after(Duration.ofSeconds(3)).check(POLLING).of("L1"))
        .isEqualTo(Verdict.VIOLATED);
    assertThat(trace.loseReports("p").check(POLLING).of("L1")).isEqualTo(Verdict.INCONCLUSIVE);
  }

  @Test
  void misuseIsNamed() {
    assertThatThrownBy(() -> trace.stop("r").did("r", "x", Map.of()))
        .hasMessageContaining("r is not running");
    assertThatThrownBy(() -> trace.check(Path.of("absent.spec")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("no such file");
  }

  @Test
  void theExtensionFailsATestWithTheWitness() {
    // No user's class path has the agent's own classes on it, as this module's does.
    String classPath = System.setProperty("java.class.path", Programs.CLASSES.toString());
    Map<String, String> outcomes;
    try {
      outcomes =
          EngineTestKit.engine("junit-jupiter")
              .selectors(DiscoverySelectors.selectClass(Users.class))
              .execute()
              .testEvents()
              .finished()
              .stream()
              .collect(
                  Collectors.toMap(
                      event -> event.getTestDescriptor().getDisplayName(),
                      event ->
                          event
                              .getRequiredPayload(TestExecutionResult.class)
                              .getThrowable()
                              .map(Throwable::getMessage)
                              .orElse("passed")));
    } finally {
      System.setProperty("java.class.path", classPath);
    }

    assertThat(outcomes).containsEntry("healed()", "passed");
    assertThat(outcomes.get("lossy()"))
        .contains(
            "VIOLATED heard",
            "witness: a = \"client\"",
            "fault: drop text from client to server",
            "with the seed 7");
    assertThat(outcomes.get("idle()")).contains("heard  unexercised");
  }

  /** Run by the test above alone. */
  static final class Users {
    private static final Var A = Formulas.var("a");
    private static final Var B = Formulas.var("b");

    @RegisterExtension
    final Overhear overhear =
        new Overhear()
            .seed(7)
            .properties(
                Property.safety(
                    "heard",
                    Formulas.each(A.sent("text").to(B))
                        .has(Formulas.atEnd(Formulas.some(B.received("text").from(A))))));

    @Test
    void healed() throws Exception {
      overhear.heal(overhear.inject("{action: drop}"));
      talk("heard hello");
    }

    @Test
    void lossy() throws Exception {
      overhear.inject("{action: drop}");
      talk("heard \n");
    }

    @Test
    void idle() {
      assertThat(overhear.page()).hasHost("127.0.0.1");
    }

    private void talk(String expected) throws Exception {
      Jvm server = overhear.launch("server", "server", Talker.class, "listen", "accept", "hear");
      assertThat(
              overhear
                  .launch(
                      "client",
                      "client",
                      Talker.class,
                      "connect:" + server.awaitOutput("port (\\d+)"),
                      "say:hello")
                  .awaitExit())
          .isZero();
      assertThat(server.awaitExit()).isZero();
      assertThat(server.output()).contains(expected);
    }
  }
}
