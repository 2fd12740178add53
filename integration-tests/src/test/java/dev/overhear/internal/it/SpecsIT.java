package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.OtherEngines;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Talker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The paper's other two problems, and the commands that go with specs. */
class SpecsIT {
  private static final String TRACE =
      """
      {"node":"a b","role":"client","clock":1,"time":1,"kind":"sent","peer":"c","channel":"rpc","type":"get","fields":{"key":{"id":7}},"message":"m"}
      {"node":"c","clock":2,"time":2,"kind":"did","type":"tick"}
      {"node":"c","clock":3,"time":3,"kind":"received","peer":"a b","channel":"rpc","type":"get","fields":{"key":{"id":7}},"message":"m"}
      """;

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void correctMutualExclusionHolds() throws IOException {
    Checked run = sample("mutex").exits(0);

    assertThat(run.report().findValuesAsText("checks")).containsExactly("9", "9", "18");
    run.trace().assertCausal().assertStamped(true);
  }

  @Test
  void concurrentCriticalSectionsAreCaughtThoughTheyDidNotOverlapInTime() throws IOException {
    Checked run = sample("mutex", "--bug", "impatient").exits(1);

    assertThat(run.verdicts())
        .isEqualTo(Map.of("exclusion", "violated", "order", "holds", "served", "holds"));
    assertThat(run.witnesses("exclusion"))
        .isNotEmpty()
        .isSubsetOf(Map.of("node", "p3", "holder", "p1"), Map.of("node", "p3", "holder", "p2"));
    String inTimeOrder =
        run.trace().of("sent").stream()
            .filter(event -> event.get("peer").asText().equals("resource"))
            .sorted(Comparator.comparingLong(event -> event.get("time").asLong()))
            .map(event -> event.get("type").asText())
            .collect(Collectors.joining(" ", "", " "));
    assertThat(inTimeOrder).isEqualTo("enter exit ".repeat(7));
    OtherEngines.assertAgree(lab, run, Product.ROOT.resolve("samples/mutex/mutex.spec"));
  }

  @Test
  void correctPaxosHolds() throws IOException {
    Checked run = sample("paxos").exits(0);

    assertThat(run.verdicts())
        .isEqualTo(Map.of("agreement", "holds", "validity", "holds", "decision", "holds"));
    run.trace().assertCausal().assertStamped(true);
  }

  @Test
  void forgetfulProposersBreakAgreement() throws IOException {
    Checked run = sample("paxos", "--bug", "forgetful").exits(1);

    assertThat(run.verdicts())
        .isEqualTo(Map.of("agreement", "violated", "validity", "holds", "decision", "holds"));
    assertThat(run.witnesses("agreement"))
        .isNotEmpty()
        .isSubsetOf(
            Map.of("node", "p1", "value", "red", "other", "p2", "rival", "blue"),
            Map.of("node", "p2", "value", "blue", "other", "p1", "rival", "red"));
    OtherEngines.assertAgree(lab, run, Product.ROOT.resolve("samples/paxos/paxos.spec"));
  }

  @Test
  void contentThatNoPropertyUsesStaysInTheJvmAndBeforeStaysExact() throws IOException {
    // The last line is past this limit, so it counts as undecoded wherever it is reported.
    Path config =
        lab.write(
            "a.yaml", "{report: used, content-limit: 16, channels: [{name: c, framing: lines}]}");
    Path spec =
        lab.write(
            "a.spec",
            """
            safety S: each _ sent text(text: "second") as b has some _ sent text(text: "first") as a where a before b
            """);

    Path key = lab.file("key");
    Child checker =
        lab.overhear(
            "serve",
            "--listen",
            "127.0.0.1:0",
            "--http",
            "127.0.0.1:0",
            "--key-file",
            key,
            "--config",
            config,
            "--spec",
            spec);
    String agent =
        "-javaagent:"
            + Product.AGENT
            + "=key-file="
            + key
            + ",checker="
            + checker.awaitOut("listening on (\\S+)")
            + ",node=";
    Child server =
        lab.start(
            Programs.java(Talker.class, agent + "server")
                .with("listen", "accept", "hear", "say:second", "hear"));

    lab.start(
            Programs.java(Talker.class, agent + "client")
                .with(
                    "connect:" + server.awaitOut("port (\\d+)"),
                    "say:first",
                    "hear",
                    "say:longer than the content limit"))
        .exits(0);
    server.exits(0);
    checker.terminate();

    assertThat(checker.exits(3).out())
        .contains("1 message of client did not decode")
        .doesNotContain("of server did not decode", "could not be paired", "VIOLATED")
        .containsPattern("S +inconclusive +1 check\\n");
  }

  @Test
  void onlyAFieldThatWasCutOffIsUnknown() throws IOException {
    Path spec =
        lab.write(
            "a.spec",
            """
            safety kept: each _ sent put(id) has id == 7
            safety proven: no _ sent put(id: 7)
            safety cut: no _ sent put(last: 1)
            safety other: no _ sent get(last: 1)
            """);
    Served checker =
        lab.serve("--spec", spec, "--config", lab.write("a.yaml", "content-limit: 32"));

    lab.start(
            Programs.java(Talker.class, checker.agent("n"))
                .with(
                    "listen",
                    "connect",
                    "say:{\"type\":\"put\",\"id\":7,\"value\":\"long enough\",\"last\":1}"))
        .exits(0);

    assertThat(checker.stop(1).verdicts())
        .isEqualTo(
            Map.of("kept", "holds", "proven", "violated", "cut", "inconclusive", "other", "holds"));
  }

  @Test
  void serveTakesASpec() throws IOException {
    Served checker =
        lab.serve(
            "--spec", lab.write("a.spec", "safety polite: no n sent text(text: \"go away\")"));

    lab.start(
            Programs.java(Talker.class, checker.agent("n"))
                .with("listen", "connect", "say:go away"))
        .exits(0);

    assertThat(checker.stop(1).witnesses("polite")).containsExactly(Map.of("n", "n"));
  }

  @Test
  void loadingSaysWhereASpecIsWrongAndWhatItScans() throws IOException {
    Path trace = lab.write("trace.jsonl", TRACE);
    Path wrong = lab.write("wrong.spec", "liveness L:\n  within 100 some _ did tick()\n");
    Path slow =
        lab.write(
            "slow.spec",
            "safety S: each _ did tick() as a has no _ did tick() as b where a concurrent b");

    assertThat(lab.overhear("check", trace, "--spec", wrong).exits(2).err())
        .startsWith("overhear: " + wrong + ":2:10: a duration needs a unit")
        .endsWith("\n         ^\n");
    assertThat(lab.overhear("check", trace, "--spec", slow).exits(0).err())
        .contains("S has to scan the history of '_ did tick() as b'");
  }

  @Test
  void inspectListsWhatAPropertyCanTalkAbout() throws IOException {
    assertThat(lab.overhear("inspect", lab.write("trace.jsonl", TRACE)).exits(0).out())
        .containsSubsequence(
            "a b  role client, 1 event",
            "rpc  2 events",
            "did tick",
            "received get  1 event at c on rpc",
            "key.id: 7");
  }

  @Test
  void shivizGetsVectorClocks() throws IOException {
    Path log = lab.file("shiviz.log");

    lab.overhear("export", lab.write("trace.jsonl", TRACE), "--format", "shiviz", "--output", log)
        .exits(0);

    assertThat(Files.readAllLines(log))
        .containsSubsequence(
            "(?<host>\\S*) (?<clock>{.*})\\n(?<event>.*)",
            "",
            "a_b {\"a_b\":1}",
            "c {\"c\":1}",
            "c did tick()",
            "c {\"a_b\":1, \"c\":2}");
  }

  private Checked sample(String name, Object... arguments) throws IOException {
    return lab.run(
        Map.of(),
        List.of("--spec", Product.ROOT.resolve("samples/" + name + "/" + name + ".spec")),
        Programs.sample(name, arguments));
  }
}
