package dev.overhear.internal.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Ports;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Talker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A parent and its children, as real processes with real agents. */
class HierarchyIT {
  private static final String ASKED =
      "safety asked: each b received ask(id) from a as r has id > 0 and some a sent ask(id) to b as"
          + " s where s before r";

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void theParentFindsWhatSpansItsChildrenAndReportsTheirOwnVerdicts() throws IOException {
    Served parent = Served.unrecorded(lab, "--spec", Product.POLLING.resolve("polling.spec"));
    Served pollers =
        child(
            parent,
            "left",
            "--spec",
            lab.write("l.spec", "safety short: each p sent question(id) has id < 3"));
    Served pollees =
        child(
            parent,
            "right",
            "--spec",
            lab.write(
                "r.spec", "safety asked: each r sent reply(id) has some r received question(id)"));
    Path flags = Files.createDirectory(lab.file("flags"));
    Files.writeString(flags.resolve("poller"), '"' + pollers.agent("p") + '"');
    Files.writeString(
        flags.resolve("pollee"), '"' + pollees.agent("").replaceFirst(",node=$", "") + '"');

    lab.start(
            Programs.sample(
                "polling",
                "--pollees",
                5,
                "--bug",
                "duplicate-reply",
                "--jvm-option",
                "@" + flags.resolve("{role}")))
        .exits(0);

    Checked left = pollers.stop(1);
    Checked right = pollees.stop(0);
    Checked whole = parent.stop(1);
    assertThat(whole.verdicts())
        .isEqualTo(
            Map.of(
                "S1",
                "violated",
                "S2",
                "holds",
                "L1",
                "holds",
                "L2",
                "holds",
                "total",
                "holds",
                "short at left",
                "violated",
                "asked at right",
                "holds"));
    assertThat(whole.witnesses("S1")).containsExactly(Map.of("p", "p", "id", 3, "r", "r3"));
    assertThat(whole.process().out()).contains("VIOLATED S1", "VIOLATED short at left");
    assertThat(whole.report().get("events").asLong())
        .isEqualTo(left.report().get("events").asLong() + right.report().get("events").asLong());
    right.trace().assertStamped(true);
  }

  @Test
  void aChildThatIsKilledAndRestartedCostsTheParentNothing() throws IOException {
    Served parent = lab.serve("--spec", lab.write("a.spec", ASKED));
    Served left = child(parent, "left");
    Served right = child(parent, "right");
    Child server = talker(right, "b", "listen", "accept", "hear", "hear", "hear");
    Child client =
        talker(
            left,
            "a",
            "connect:" + server.awaitOut("port (\\d+)"),
            ask(1),
            "pause",
            ask(-2),
            "pause",
            ask(3));
    parent.awaitMetric("overhear_checks_total{property=\"asked\"}", 1);

    left.process().kill();
    client.sendLine("");
    server.awaitOut("heard .*-2");
    left = left.again();
    parent.awaitMetric("overhear_checks_total{property=\"asked\"}", 2);
    client.sendLine("");
    client.exits(0);
    server.exits(0);

    left.stop(0);
    right.stop(0);
    Checked whole = parent.stop(1);
    assertThat(whole.witnesses("asked")).containsExactly(Map.of("a", "a", "b", "b", "id", -2));
    assertThat(whole.property("asked").get("checks").asInt()).isEqualTo(3);
    assertThat(whole.property("asked").get("reasons")).isEmpty();
    assertThat(whole.report().findValuesAsText("lost")).containsOnly("0");
  }

  @Test
  void aParentThatIsKilledResumesAndHasAgentsOfItsOwnAndGrandchildren() throws IOException {
    Served root =
        new Served(lab, Ports.freeUdp(), lab.file("key"), "--spec", lab.write("a.spec", ASKED));
    Served middle = child(root, "middle");
    Served leaf = child(middle, "leaf");
    Child server = talker(root, "b", "listen", "accept", "hear", "hear", "pause");
    Child client =
        talker(leaf, "a", "connect:" + server.awaitOut("port (\\d+)"), ask(1), "pause", ask(2));
    root.awaitMetric("overhear_checks_total{property=\"asked\"}", 1);

    root.process().kill();
    client.sendLine("");
    client.exits(0);
    middle.awaitMetric("overhear_healthy", 0);
    root = root.again();
    root.awaitMetric("overhear_checks_total{property=\"asked\"}", 2);
    server.sendLine("");
    server.exits(0);

    leaf.stop(0);
    middle.stop(0);
    assertThat(root.stop(0).property("asked").get("checks").asInt()).isEqualTo(2);
  }

  @Test
  void aParentThatResumesWithoutItsStateCountsNothingTwiceAndRaisesNoAlarm() throws IOException {
    Served parent =
        new Served(lab, Ports.freeUdp(), lab.file("key"), "--spec", lab.write("a.spec", ASKED));
    Served only = child(parent, "only");
    Child server = talker(only, "b", "listen", "accept", "hear", "hear");
    Child client =
        talker(only, "a", "connect:" + server.awaitOut("port (\\d+)"), ask(1), "pause", ask(-2));
    parent.awaitMetric("overhear_checks_total{property=\"asked\"}", 1);

    Path recording = parent.stop(0).recording();
    Lab.delete(recording.resolveSibling("." + recording.getFileName() + ".state"));
    only.awaitMetric("overhear_healthy", 0);
    Served resumed = parent.again();
    only.awaitMetric("overhear_healthy", 1);
    // The parent waits for its child only from the first parcel on.
    double known = resumed.metric("overhear_events_total");
    talker(only, "visitor", "listen").exits(0);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> resumed.metric("overhear_events_total") > known);
    client.sendLine("");
    client.exits(0);
    server.exits(0);

    only.stop(0);
    Checked whole = resumed.stop(1);
    assertThat(whole.process().err()).contains("the state beside it is missing");
    assertThat(whole.witnesses("asked")).containsExactly(Map.of("a", "a", "b", "b", "id", -2));
    assertThat(whole.property("asked").get("checks").asInt()).isEqualTo(2);
    assertThat(whole.trace().of("received")).hasSize(2);
  }

  @Test
  void datagramsAndHttpExchangesAreMatchedAcrossChildren() throws IOException {
    Served parent =
        Served.unrecorded(
            lab,
            "--spec",
            lab.write(
                "a.spec",
                ASKED
                    + "\n"
                    + "safety same: each b received request(exchange) from a has some a sent"
                    + " request(exchange) to b"));
    Served left = child(parent, "left");
    Served right = child(parent, "right");
    Child server = talker(right, "b", "listen", "hear-datagram", "accept", "drain");
    String port = server.awaitOut("port (\\d+)");
    String request = HexFormat.of().formatHex("GET / HTTP/1.1\r\nHost: b\r\n\r\n".getBytes(UTF_8));

    talker(
            left,
            "a",
            "datagram:" + server.awaitOut("datagrams at (\\d+)") + ":{\"type\":\"ask\",\"id\":1}",
            "connect:" + port,
            "hex:" + request,
            "close")
        .exits(0);
    server.exits(0);

    left.stop(0);
    right.stop(0);
    assertThat(parent.stop(0).report().findValuesAsText("checks")).containsExactly("1", "1");
  }

  @Test
  void aParentAsksForNoMoreThanItNeedsAndSaysWhenAReloadWouldNeedMore() throws IOException {
    Path spec = lab.write("a.spec", "safety none: no _ sent bad()");
    Served parent = Served.unrecorded(lab, "--spec", spec);
    Served only = child(parent, "only");
    Child server = talker(only, "b", "listen", "accept", "drain");
    talker(only, "a", "connect:" + server.awaitOut("port (\\d+)"), "flood:5000", "close").exits(0);
    server.exits(0);
    only.stop(0);

    Files.writeString(spec, ASKED);

    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> parent.process().err().contains("need events that the children leave out"));
    Checked whole = parent.stop(0);
    assertThat(whole.report().get("events").asLong()).isGreaterThan(10_000);
    assertThat(whole.property("none").get("checks").asLong()).isLessThan(20);
  }

  private Served child(Served parent, String name, Object... options) throws IOException {
    return new Served(
        lab,
        Ports.freeUdp(),
        parent.key(),
        "--parent",
        parent.address(),
        "--name",
        name,
        List.of(options));
  }

  private Child talker(Served checker, String node, String... steps) throws IOException {
    return lab.start(Programs.java(Talker.class, checker.agent(node)).with(List.of(steps)));
  }

  private static String ask(int id) {
    return "say:{\"type\":\"ask\",\"id\":" + id + "}";
  }
}
