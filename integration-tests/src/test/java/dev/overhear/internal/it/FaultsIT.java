package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.harness.Trace;
import dev.overhear.internal.it.programs.Streamer;
import dev.overhear.internal.it.programs.Talker;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each action and each way to select, between real JVMs. */
class FaultsIT {
  private static final String TCP_STYLES = Product.isLinux() ? ".*" : "(?!.*epoll).*";
  private static final String ALL_ACTIONS =
      """
      faults:
        rules:
          - {action: drop, contains: lose}
          - {action: duplicate, contains: twice}
          - {action: reorder, contains: swap, by: 1h}
          - {action: corrupt, contains: "000"}
          - {action: delay, contains: slow, by: 300ms..400ms}
      """;
  private static final String FLIPPED = "(100|010|001)";

  @RegisterExtension final Lab lab = new Lab();
  private Path java = Product.JAVA;
  private Served checker;
  private Child receiver;

  @ParameterizedTest(name = "on the {0} JDK")
  @ValueSource(strings = {"first", "second"})
  void everyActionHitsWholeMessagesInEveryStyleOfTcp(String jdk) throws IOException {
    java = jdk.equals("first") ? Product.JAVA : Product.secondJava();
    start(ALL_ACTIONS);

    Child sender =
        send("tcp", TCP_STYLES, "a,lo", "se,b,tw", "ice,swap,c,0", "0", "0,d,slow,e,").exits(0);

    int styles = Integer.parseInt(sender.awaitOut("written in (\\d+)"));
    assertThat(arrivals(styles))
        .hasSizeGreaterThan(8)
        .allMatch(got -> got.matches("a,b,twice,twice,c,swap," + FLIPPED + ",d,slow,e,"));
    assertEachFaultFollowsItsSend(
        finish(sender).trace().assertPaired().assertStamped(true), styles);
    assertThat(checker.process().err()).contains("the faults have the seed ");
  }

  @ParameterizedTest
  @CsvSource({"auto, first", "off, first", "auto, second"})
  void everyActionHitsDatagramsInEveryStyleOfUdp(String piggyback, String jdk) throws IOException {
    java = jdk.equals("first") ? Product.JAVA : Product.secondJava();
    Product.require(Product.isLinux(), "epoll needs Linux");
    start(ALL_ACTIONS + "piggyback: " + piggyback);

    Child sender =
        send("udp", ".*", "a", "lose", "twice", "swap", "c", "000", "slow", "e").exits(0);

    assertThat(arrivals(Streamer.UDP_STYLES.size()))
        .allMatch(got -> got.matches("a,twice,twice,c,swap," + FLIPPED + ",e,slow,"));
    assertEachFaultFollowsItsSend(
        finish(sender).trace().assertPaired().assertStamped(piggyback.equals("auto")),
        Streamer.UDP_STYLES.size());
  }

  @Test
  void aLongDelayHoldsUpNeitherWriteNorCloseAndIsDeliveredAtTheExit() throws IOException {
    start("faults: {rules: [{action: delay, by: 1h}]}");

    send("tcp", "socket-TIMED|netty-nio", "a,", "b,").exits(0);

    assertThat(arrivals(2)).containsOnly("a,b,");
  }

  @Test
  void pastTheLimitADelayIsCutShortAndNothingIsLost() throws IOException {
    start("faults: {rules: [{action: delay, by: 2s}]}");

    send("tcp", Product.isLinux() ? "socket-TIMED|netty-epoll" : "socket-TIMED|netty-nio", "flood")
        .exits(0);

    assertThat(arrivals(2)).containsOnly("20000000 bytes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"socket-TIMED", "netty-epoll"})
  void aPartitionCutsAnOpenUnframedConnectionAndHeals(String style) throws IOException {
    Product.require(Product.isLinux(), "epoll needs Linux");
    start("channels: []");
    Child sender = send("tcp", style, "a,", "pause", "flood");
    sender.awaitOut("paused");

    assertThat(
            checker
                .fault("add", "partition", "--between", "sender", "--between", "receiver")
                .exits(0)
                .out())
        .startsWith("added fault rule 1 ");
    sender.sendLine("");
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> checker.fault("list").exits(0).out().matches("1 .* in force, \\d\\d+ faults\n"));
    assertThat(sender.out() + receiver.out()).doesNotContain("written", "got");
    checker.fault("remove", 1).exits(0);

    assertThat(arrivals(1)).containsExactly("20000002 bytes");
    finish(sender.exits(0)).trace().assertPaired();
  }

  @Test
  void aPartitionHoldsBackTheCloseTooAndCutsOnlyItsOwnWay() throws IOException {
    start("faults: {rules: [{action: partition, from: sender, to: receiver}]}");
    Child sender =
        lab.start(
            Programs.java(Talker.class, checker.agent("sender") + ",allow-faults=true")
                .with(
                    "connect:" + receiver.awaitOut("ports (\\d+)"),
                    "say:a",
                    "close",
                    "print:closed",
                    "pause"));
    sender.awaitOut("closed");

    lab.start(
            Programs.java(Talker.class, checker.agent("other") + ",allow-faults=true")
                .with("connect:" + receiver.awaitOut("ports (\\d+)"), "say:b", "close"))
        .exits(0);
    assertThat(arrivals(1)).containsExactly("b,");
    checker.fault("clear").exits(0);

    assertThat(arrivals(2)).containsExactly("b,", "a,");
  }

  @Test
  void aCrashHaltsTheJvmWithNothingUnknown() throws IOException {
    Path spec =
        lab.write(
            "c.spec",
            "liveness L: each p sent text(text: \"a\") has finally some p sent text(text: \"c\")");
    start("faults: {rules: [{action: crash, nth: 2}]}", "--spec", spec);

    Child sender = send("tcp", "socket-TIMED", "a,b,c,").exits(137);

    assertThat(arrivals(1)).containsExactly("a,");
    receiver.terminate().awaitExit();
    Checked checked = checker.stop(1);
    assertThat(sender.out()).isEmpty();
    assertThat(checked.trace().events())
        .filteredOn(event -> event.get("node").asText().equals("sender"))
        .extracting(
            event ->
                event.get("kind").asText()
                    + event.at("/fields/action").asText()
                    + event.at("/fields/clean").asText())
        .containsExactly("started", "sent", "sent", "faultcrash", "stoppedfalse");
    assertThat(checked.process().out())
        .contains("fault: crash text from sender to receiver (rule 1)");
    lab.overhear("check", checked.recording(), "--spec", spec).exits(1);
  }

  @Test
  void aCrashThatIsAddedHaltsAnIdleNodeOnceOnly() throws IOException {
    start("");
    Child sender = send("tcp", "socket-TIMED", "a,", "pause");
    sender.awaitOut("paused");

    checker.fault("add", "{action: crash, from: sender}").exits(0);

    sender.exits(137);
    send("tcp", "socket-TIMED", "b,").exits(0);
    assertThat(arrivals(2)).containsExactly("a,", "b,");
  }

  @Test
  void theSameSeedPicksTheSameMessagesAndAnotherOthers() throws IOException {
    String numbers = IntStream.range(0, 60).mapToObj(i -> i + ",").collect(Collectors.joining());
    List<String> runs = new ArrayList<>();
    for (int seed : List.of(7, 7, 8)) {
      start(
          "faults: {seed: 1, rules: [{action: drop, probability: 0.5, count: 20}]}",
          "--seed",
          seed);
      send("tcp", runs.isEmpty() ? "socket-TIMED" : "netty-nio", numbers).exits(0);
      runs.addAll(arrivals(1));
    }

    assertThat(runs.get(0)).isEqualTo(runs.get(1)).isNotEqualTo(runs.get(2));
    assertThat(runs).allMatch(got -> got.split(",").length == 40);
  }

  @Test
  void rulesThatAreZeroRemovedOrOutOfTheirTimeChangeNothingAndAreReported() throws IOException {
    start(
        """
        faults:
          rules:
            - {action: drop, probability: 0}
            - {action: drop}
            - {action: drop, start: 1h}
            - {action: drop, duration: 1us}
            - {action: drop, to: reciever}
        """);
    checker.fault("remove", 2).exits(0);

    Child sender = send("tcp", "socket-TIMED", "a,b", ",c").exits(0);

    assertThat(arrivals(1)).containsExactly("a,b,c");
    Checked checked = finish(sender);
    assertThat(checked.trace().assertCausal().of("fault")).isEmpty();
    assertThat(checked.report().get("notes"))
        .filteredOn(note -> note.asText().contains("never fired"))
        .hasSize(5);
    assertThat(checked.process().out())
        .contains("no node or role is named 'reciever'; did you mean 'receiver'?");
  }

  @Test
  void whatCannotWorkIsRefusedWithItsReason() throws IOException {
    start("faults: {rules: [{action: drop}]}");
    String connect = "connect:" + receiver.awaitOut("ports (\\d+)");

    lab.start(Programs.java(Talker.class, checker.agent("closed")).with(connect, "say:a", "close"))
        .exits(0);
    lab.start(
            Programs.java(Talker.class, checker.agent("binary") + ",allow-faults=true")
                .with(connect, "hex:16030162", "close"))
        .exits(0);

    assertThat(arrivals(2)).containsExactly("a,", "\u0016\u0003\u0001b");
    assertThat(checker.fault("add", "delay").exits(2).err()).contains("a delay needs 'by'");
    assertThat(checker.fault("remove", 9).exits(2).err()).contains("no fault rule 9 is in force");
    assertThat(
            lab.overhear(
                    "fault",
                    "clear",
                    "--checker",
                    checker.address(),
                    "--key-file",
                    lab.write("key", SharedKey.generate()))
                .exits(2)
                .err())
        .contains("it has another key");
    assertThat(checker.stop(0).report().get("notes").toString())
        .contains(
            "closed refuses faults",
            "fault rule 1 {action: drop} needs whole messages, so it was refused for streams that"
                + " are binary");
  }

  private void start(String config, Object... options) throws IOException {
    checker = lab.serve("--config", lab.write("faults.yaml", config), List.of(options));
    receiver = lab.start(Programs.java(Streamer.class, checker.agent("receiver")).with("receive"));
  }

  private Child send(String protocol, String styles, String... writes) throws IOException {
    String port = receiver.awaitOut(protocol.equals("tcp") ? "ports (\\d+)" : "ports \\d+ (\\d+)");
    return lab.start(
        Programs.java(
                java,
                "current",
                Streamer.class,
                checker.agent("sender") + ",allow-faults=true",
                "-Dio.netty.leakDetection.level=paranoid")
            .with(protocol, styles, port, List.of(writes)));
  }

  private List<String> arrivals(int count) {
    receiver.awaitOut("(?:got .*\n){" + (count - 1) + "}got ");
    return receiver.out().lines().skip(1).map(line -> line.substring("got ".length())).toList();
  }

  private Checked finish(Child sender) {
    assertThat(sender.err()).doesNotContain("overhear:", "LEAK");

    receiver.terminate().awaitExit();
    return checker.stop(0);
  }

  private static void assertEachFaultFollowsItsSend(Trace trace, int styles) {
    Map<String, JsonNode> sends =
        trace.of("sent").stream()
            .collect(Collectors.toMap(event -> event.get("message").asText(), event -> event));
    assertThat(trace.of("fault"))
        .hasSize(5 * styles)
        .allSatisfy(
            fault -> {
              JsonNode send = sends.get(fault.get("message").asText());
              assertThat(fault.get("seq").asLong()).isEqualTo(send.get("seq").asLong() + 1);
              assertThat(fault.get("peer").asText()).isEqualTo("receiver");
              List<JsonNode> receives =
                  trace.of("received").stream()
                      .filter(event -> event.get("message").equals(fault.get("message")))
                      .toList();
              assertThat(receives)
                  .hasSize(
                      Map.of("drop", 0, "duplicate", 2)
                          .getOrDefault(fault.at("/fields/action").asText(), 1));
              assertThat(receives)
                  .allMatch(
                      event ->
                          event.get("time").asLong()
                              >= send.get("time").asLong() + fault.at("/fields/by").asLong());
            });
  }
}
