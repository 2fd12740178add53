package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Talker;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands, their options and their exit codes. */
class CommandsIT {
  private static final List<Object> PLUGIN = List.of("--plugin", Product.POLLING_PLUGIN);
  private static final String QUESTION = "say:{\"type\":\"question\",\"id\":1}";

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void theLauncherRunsTheDemoFromAnyFolder() throws IOException {
    Child demo =
        lab.start(
                new Launch(Product.ROOT.resolve("overhear"), "demo")
                    .in(Files.createDirectory(lab.file("elsewhere"))))
            .exits(0);

    assertThat(demo.out())
        .containsSubsequence(
            "verdict: holds",
            "VIOLATED S1",
            "r = \"r3\"",
            "verdict: violated",
            "Each run came out as it should.");
  }

  @Test
  void agentPathNamesTheJar() throws IOException {
    assertThat(lab.overhear("agent-path").exits(0).out()).isEqualTo(Product.AGENT + "\n");
  }

  @Test
  void aFailedCommandOutranksUnexercisedProperties() throws IOException {
    assertThat(lab.run(Map.of(), PLUGIN, new Launch("true")).exits(3).verdicts().values())
        .containsOnly("unexercised");
    assertThat(lab.run(Map.of(), PLUGIN, new Launch("false")).exits(4).process().out())
        .contains("failed with exit code 1");
  }

  @Test
  void runKeepsTheUsersToolOptionsAndNamesNodesAfterTheirMainClass() throws IOException {
    String talker =
        String.join(
            " ",
            Programs.java(Talker.class).with("listen").words().stream()
                .map(word -> "'" + word + "'")
                .toList());

    Checked run =
        lab.run(
                Map.of("JAVA_TOOL_OPTIONS", "-Doverhear.role=kept"),
                List.of(),
                new Launch("sh", "-c", talker + " && " + talker))
            .exits(0);

    assertThat(run.report().get("nodes"))
        .extracting(node -> node.get("name").asText() + " " + node.get("role").asText())
        .containsExactly("Talker kept", "Talker-2 kept");
  }

  @Test
  void whatAShutdownHookSendsIsReported() throws IOException {
    Checked run =
        lab.run(
                Map.of(),
                List.of(),
                Programs.java(Talker.class).with("listen", "connect", "at-exit:bye"))
            .exits(0);

    assertThat(run.trace().events())
        .extracting(event -> event.get("kind").asText())
        .containsExactly("started", "sent", "stopped");
  }

  @Test
  void failFastEndsTheProcessTreeAtTheFirstViolation() throws IOException {
    Launch stuck =
        Programs.java(Talker.class)
            .with("listen", "connect", QUESTION, "print:asked", "sleep:600000");
    Checked run =
        lab.run(
            Map.of(),
            List.of(PLUGIN, "--fail-fast"),
            new Launch("sh", "-c", "\"$@\"; true", "sh", stuck.words()));
    run.process().awaitOut("asked");
    List<ProcessHandle> tree = run.process().handle().descendants().toList();

    run.exits(1);

    assertThat(run.witnesses("L1")).containsExactly(Map.of("p", "Talker", "id", 1));
    assertThat(tree).allSatisfy(process -> assertThat(process.info().command()).isEmpty());
  }

  @Test
  void aTimeoutHoldsNoOpenDeadlineAgainstTheProgram() throws IOException {
    Launch stuck = Programs.java(Talker.class).with("listen", "connect", QUESTION, "sleep:600000");

    Checked run =
        lab.run(Map.of("POLLING_L1_MICROS", "600000000"), List.of(PLUGIN, "--timeout", "8s"), stuck)
            .exits(3);

    assertThat(run.verdicts()).containsEntry("L1", "inconclusive");
  }

  /**
   * Ctrl-C reaches the nodes too, and they or the command may be gone before the checker acts on
   * it.
   */
  @ParameterizedTest
  @ValueSource(strings = {"kill $PPID; exec sleep 600", "(sleep 0.1; kill $PPID) & exit 130"})
  void anInterruptHoldsNoOpenDeadlineAgainstNodesThatItHasEndedAlready(String ending)
      throws IOException {
    Launch command =
        new Launch(
            "sh",
            "-c",
            "\"$@\"; " + ending,
            "sh",
            Programs.java(Talker.class).with("listen", "connect", QUESTION).words());

    Checked run = lab.run(Map.of("POLLING_L1_MICROS", "600000000"), PLUGIN, command).exits(3);

    assertThat(run.verdicts()).containsEntry("L1", "inconclusive");
    assertThat(run.report().get("notes").toString()).contains("ended early");
  }

  @Test
  void aNodeThatDiesLeavesATailAndNoFalseAlarm() throws IOException {
    Checked run =
        lab.run(
                Map.of(),
                PLUGIN,
                Programs.java(Talker.class)
                    .with("listen", "connect", QUESTION, "sleep:1000", "halt"))
            .exits(3);

    assertThat(run.property("L1").get("reasons").toString()).contains("Talker died");
    assertThat(run.trace().of("stopped"))
        .singleElement()
        .satisfies(event -> assertThat(event.at("/fields/clean").asBoolean(true)).isFalse());
  }

  @Test
  void servePrintsAViolationWhileTheNodeStillRuns() throws IOException, InterruptedException {
    Served checker = lab.serve(PLUGIN);
    lab.start(
        Programs.java(Talker.class, checker.agent("p"))
            .with("listen", "connect", QUESTION, "pause"));

    checker.process().awaitOut("but p did not receive reply\\(id: 1\\) within 2s");

    HttpResponse<String> health =
        HttpClient.newHttpClient()
            .send(
                HttpRequest.newBuilder(checker.health()).build(),
                HttpResponse.BodyHandlers.ofString());
    assertThat(health.body()).contains("\"agents\":1");
    assertThat(checker.stop(1).verdicts()).containsEntry("L1", "violated");
    assertThat(Files.getPosixFilePermissions(checker.key()))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void aNewStartOfANameEndsTheOldOne() throws IOException {
    Served checker = lab.serve();
    Child first =
        lab.start(Programs.java(Talker.class, checker.agent("n")).with("listen", "pause"));
    first.awaitOut("port");
    first.kill();

    lab.start(Programs.java(Talker.class, checker.agent("n")).with("listen")).exits(0);

    assertThat(checker.stop(0).trace().events())
        .extracting(event -> event.get("kind").asText() + event.at("/fields/clean").asText())
        .containsExactly("started", "stoppedfalse", "started", "stoppedtrue");
  }

  @Test
  void aPortInUseIsNamedAndCostsNoRecording() throws IOException {
    Served first = lab.serve();
    Path recording = lab.write("recording", "precious");

    for (List<String> ports :
        List.of(
            List.of(first.address(), "127.0.0.1:0"),
            List.of("127.0.0.1:0", first.health().getAuthority()))) {
      Child second =
          lab.overhear(
                  "serve",
                  "--listen",
                  ports.get(0),
                  "--http",
                  ports.get(1),
                  "--key-file",
                  first.key(),
                  "--record",
                  recording)
              .exits(2);

      assertThat(second.err())
          .hasLineCount(1)
          .contains("in use")
          .containsAnyOf(first.address(), first.health().getAuthority());
    }
    assertThat(recording).hasContent("precious");
  }

  @Test
  void badInputGetsOneLineThatNamesTheCause() throws IOException {
    Path trace =
        lab.write("trace.jsonl", "{\"node\":\"a\",\"clock\":1,\"time\":1,\"kind\":\"started\"}\n");
    Map<List<Object>, String> cases =
        Map.of(
            List.of("check", trace, "--config", lab.write("bad.yaml", "chanels: []")),
                "bad.yaml:1: unknown key 'chanels'; did you mean 'channels'?",
            List.of("check", lab.file("absent.jsonl")), "absent.jsonl: no such file",
            List.of("check", trace, "--report", lab.file("report.txt")), "must end in .json",
            List.of("export", trace, "--format", "jsonl", "--output", trace), "it is also an input",
            List.of("run", "--", lab.file("absent")), "cannot start",
            List.of("demo", "poling"), "did you mean 'polling'?");

    for (Map.Entry<List<Object>, String> bad : cases.entrySet()) {
      assertThat(lab.overhear(bad.getKey()).exits(2).err())
          .hasLineCount(1)
          .contains(bad.getValue());
    }
    assertThat(lab.overhear("run", "--timeout", "5", "--", "true").exits(2).err())
        .contains("'5' is not a duration");
  }
}
