package dev.overhear.internal.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Ports;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.harness.Trace;
import dev.overhear.internal.it.programs.Talker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A checker that stays up: restarts, reloads, plugins that hang, and what operators read. */
class ServiceIT {
  private static final String ANSWERED =
      "liveness answered: each a sent ask(id) to b has within 1h some a received answer(id) from"
          + " b\n";

  @RegisterExtension final Lab lab = new Lab();

  @ParameterizedTest(name = "killed: {0}")
  @ValueSource(booleans = {true, false})
  void aRestartedCheckerGoesOnWithNothingLostOrCountedTwice(boolean killed) throws IOException {
    Path lines = lab.file("violations.jsonl");
    Served first =
        new Served(
            lab,
            Ports.freeUdp(),
            lab.file("key"),
            "--spec",
            lab.write("a.spec", ANSWERED + "safety good: no _ sent bad(id)"),
            "--violations",
            lines);
    Child server =
        talker(
            first,
            "b",
            "listen",
            "accept",
            "hear",
            "hear",
            "hear",
            "pause",
            say("answer", 1),
            "hear",
            "pause");
    Child client =
        talker(
            first,
            "a",
            "connect:" + server.awaitOut("port (\\d+)"),
            say("ask", 1),
            say("ask", 2),
            say("bad", 3),
            "hear",
            say("bad", 4),
            "pause");
    first.process().awaitOut("VIOLATED good");

    if (killed) {
      first.process().kill();
    } else {
      first.stop(1);
    }
    server.sendLine("");
    server.awaitOut("heard .*4");
    Served second = first.again();
    second.process().awaitOut("id = 4");
    server.sendLine("");
    client.sendLine("");
    server.exits(0);
    client.exits(0);

    Checked checked = second.stop(1);
    assertThat(checked.witnesses("answered")).containsExactly(Map.of("a", "a", "b", "b", "id", 2));
    assertThat(checked.property("good").get("violationCount").asInt()).isEqualTo(2);
    Trace trace = checked.trace().assertCausal().assertStamped(true);
    assertThat(
            Stream.of("started", "sent", "received", "stopped").map(kind -> trace.of(kind).size()))
        .containsExactly(2, 5, 5, 2);
    assertThat(checked.report().findValues("reasons")).allMatch(JsonNode::isEmpty);
    assertThat(Files.readAllLines(lines))
        .hasSize(3)
        .allMatch(line -> line.startsWith("{\"format\":1,\"kind\":\"violation\""));
  }

  @Test
  void aRecordingStaysWithinItsSizeAndWhatIsLeftRaisesNoFalseAlarm() throws IOException {
    Path spec =
        lab.write(
            "h.spec", "safety greeted: each b received text(text) has some b received hello()");
    Served checker = lab.serve("--spec", spec, "--record-max-size", "1MB");
    Child server = talker(checker, "b", "listen", "accept", "drain");
    talker(
            checker,
            "a",
            "connect:" + server.awaitOut("port (\\d+)"),
            say("hello", 1),
            "flood:50000")
        .exits(0);
    server.exits(0);

    Path recording = checker.stop(0).recording();

    try (Stream<Path> files = Files.list(recording.getParent())) {
      List<Path> parts =
          files.filter(file -> file.toString().startsWith(recording.toString())).toList();
      assertThat(parts).hasSizeGreaterThan(2);
      assertThat(parts.stream().mapToLong(part -> part.toFile().length()).sum())
          .isLessThan(1_150_000);
    }
    assertThat(lab.overhear("check", recording, "--spec", spec).exits(3).out())
        .contains("the start of the run is unknown", "b ran for a time before it was observed");
  }

  @Test
  void aFullDiskIsReportedAndCheckingGoesOn() throws IOException {
    Product.require(Product.isLinux(), "it limits the size of files with ulimit");
    Path recording = lab.file("recording");
    Launch run =
        Product.overhear(
            "run",
            "--record",
            recording,
            "--spec",
            lab.write("n.spec", "safety none: no _ sent bad()"),
            "--",
            Programs.java(Talker.class)
                .with("listen", "connect", "flood:20000", say("bad", 1))
                .words());

    Child checker =
        lab.start(new Launch("bash", "-c", "ulimit -f 150; exec \"$@\"", "bash", run.words()))
            .exits(1);

    assertThat(checker.err()).contains("cannot write " + recording, "recording has stopped");
    assertThat(lab.overhear("inspect", recording).exits(0).err())
        .contains("ends in the middle of a block");
  }

  @Test
  void theCommittedRecordingStillGivesItsVerdicts() throws IOException {
    Path folder = Product.ROOT.resolve("integration-tests/src/test/recordings");
    Path lines = lab.file("lines.jsonl");

    lab.overhear("export", folder.resolve("format-1.rec"), "--output", lines).exits(0);

    assertThat(lines).hasSameTextualContentAs(folder.resolve("format-1.jsonl"));
    assertThat(
            lab.overhear(
                    "check",
                    folder.resolve("format-1.rec"),
                    "--spec",
                    Product.POLLING.resolve("polling.spec"))
                .exits(1)
                .out())
        .contains("VIOLATED S1", "r = \"r2\"");
  }

  @Test
  void specsAreReloadedAndABrokenOneLeavesTheOldInForce() throws IOException {
    Path imported = lab.write("more.spec", "safety good: no _ sent bad()");
    Path spec = lab.write("main.spec", "import \"" + imported.getFileName() + "\"\n" + ANSWERED);
    Served checker = lab.serve("--spec", spec);
    Child node =
        talker(checker, "n", "listen", "connect", say("ask", 1), "pause", say("bad", 2), "pause");
    checker.awaitMetric("overhear_checks_total{property=\"answered\"}", 1);

    Files.writeString(imported, "safety good: no _ snet bad()");
    awaitErr(checker, "not reloaded, so the old properties stay in force: " + imported + ":1");
    node.sendLine("");
    checker.process().awaitOut("VIOLATED good");
    Files.writeString(
        imported, "liveness quick: each a sent ask(id) has within 1ms some a received answer(id)");
    awaitErr(checker, "reloaded: removed good, added quick");
    node.sendLine("");
    node.exits(0);

    Checked checked = checker.stop(1);
    assertThat(checked.violated()).containsExactlyInAnyOrder("answered", "quick", "good (removed)");
    assertThat(checked.property("answered").get("checks").asInt()).isEqualTo(1);
  }

  @Test
  void aPluginThatHangsIsCutOffAndItsNextVersionTakesItsPlace() throws IOException {
    Path jar = plugin("while (true) { Thread.onSpinWait(); }");
    Served checker =
        lab.serve("--plugin", jar, "--spec", lab.write("g.spec", "safety good: no _ sent bad()"));
    talker(checker, "n", "listen", "connect", say("ask", 1), say("bad", 2)).exits(0);

    checker.process().awaitOut("VIOLATED good");
    awaitErr(checker, "the plugin of machine did not return within 5 s at Rules.java:");
    checker.awaitMetric("overhear_verdict{property=\"machine\",verdict=\"inconclusive\"}", 1);
    Files.write(jar, Files.readAllBytes(plugin("step.violated(\"mended\"); return state;")));
    awaitErr(checker, "reloaded: replaced machine");

    assertThat(checker.stop(1).violated()).containsExactlyInAnyOrder("good", "machine");
  }

  @Test
  void aWebhookIsRetriedAndAStormIsFolded() throws IOException {
    List<String> posts = new CopyOnWriteArrayList<>();
    HttpServer hook =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    hook.createContext(
        "/",
        exchange -> {
          posts.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(posts.size() < 3 ? 503 : 204, -1);
          exchange.close();
        });
    hook.start();
    try {
      Served checker =
          lab.serve(
              "--spec",
              lab.write("g.spec", "safety good: no _ sent bad(id)"),
              "--webhook",
              "http://127.0.0.1:" + hook.getAddress().getPort() + "/");
      List<String> storm = IntStream.range(0, 600).mapToObj(i -> say("bad", i / 2)).toList();
      lab.start(Programs.java(Talker.class, checker.agent("n")).with("listen", "connect", storm))
          .exits(0);
      checker.awaitMetric("overhear_violations_total{property=\"good\"}", 300);
      checker.awaitMetric("overhear_unstamped_connections_total{reason=\"no-agent\"}", 0);
      assertThat(checker.metric("overhear_property_memory_bytes{property=\"good\"}"))
          .isNotNegative();

      assertThat(checker.stop(1).process().out())
          .hasSizeLessThan(10_000)
          .contains("more violations");
    } finally {
      hook.stop(0);
    }
    assertThat(posts.subList(0, 3)).containsOnly(posts.get(0));
    List<JsonNode> taken =
        new ObjectMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(String.join("", posts.subList(2, posts.size())))
            .readAll();
    assertThat(taken).hasSizeLessThan(130);
    assertThat(taken.stream().mapToInt(post -> post.path("violations").asInt(1)).sum())
        .isEqualTo(300);
    assertThat(taken.stream().mapToInt(post -> post.path("repeats").asInt()).sum()).isEqualTo(300);
  }

  private Path plugin(String onEvent) throws IOException {
    return lab.plugin(
        "Rules",
        Map.of(
            "Rules",
            """
            import dev.overhear.property.*;
            public class Rules implements PropertyPlugin, Machine<Integer> {
              public java.util.List<Property> properties() { return java.util.List.of(Property.machine("machine", "", this)); }
              public Object key(Event event) { return event.type(); }
              public Integer start() { return 0; }
              public Integer onEvent(Integer state, Event event, Step step) { %s }
            }
            """
                .formatted(onEvent)));
  }

  private Child talker(Served checker, String node, String... steps) throws IOException {
    return lab.start(Programs.java(Talker.class, checker.agent(node)).with(List.of(steps)));
  }

  private static String say(String type, int id) {
    return "say:{\"type\":\"" + type + "\",\"id\":" + id + "}";
  }

  private static void awaitErr(Served checker, String text) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(checker.process().err()).contains(text));
  }
}
