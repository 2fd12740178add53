package dev.overhear.internal.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Ports;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Relay;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.harness.Trace;
import dev.overhear.internal.it.programs.Fussy;
import dev.overhear.internal.it.programs.Matrix;
import dev.overhear.internal.it.programs.Talker;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Agents that come late, checkers that come late or go, and peers that cannot be confirmed. */
class JoiningIT {
  @RegisterExtension final Lab lab = new Lab();

  @ParameterizedTest(name = "on the {0} JDK")
  @ValueSource(strings = {"first", "second"})
  void anAttachedJvmStampsNewConnectionsOnListenersThatWereAlreadyOpen(String jdk)
      throws IOException {
    Product.require(Product.isLinux(), "only Linux shows a process's listeners");
    Path java = jdk.equals("first") ? Product.JAVA : Product.secondJava();
    String styles = "socket-BULK|channel-BLOCKING|async|netty-nio|netty-epoll";
    Served checker = lab.serve();
    Child server =
        lab.start(Programs.java(java, "current", Matrix.class).with("server", styles, "127.0.0.1"));
    String ports = server.awaitOut("ports (\\S+)");

    assertThat(lab.overhear("attach", server.pid(), checker.agentOptions("server")).exits(0).out())
        .contains("as the node server");
    Child client =
        lab.start(
                Programs.java(Matrix.class, checker.agent("client"))
                    .with("client", "socket-BULK", "127.0.0.1", ports))
            .exits(0);

    assertThat(client.out().lines()).hasSize(15).allMatch(line -> line.endsWith(": ok"));
    assertThat(lab.overhear("attach", server.pid(), checker.agentOptions("again")).exits(2).err())
        .contains("has the agent already");
    checker.stop(0).trace().assertCausal().assertStamped(true);
  }

  @Test
  void aConnectionFromBeforeTheAttachIsReportedUnstampedAndRaisesNoFalseAlarm() throws IOException {
    Served checker =
        lab.serve(
            "--spec",
            lab.write(
                "a.spec",
                "safety S keep 100ms: each \"server\" sent pong(id) has some \"server\" received"
                    + " ping(id)"));
    Child server =
        lab.start(
            Programs.java(Talker.class)
                .with(
                    "listen",
                    "accept",
                    "hear",
                    "hear",
                    "say:{\"type\":\"pong\",\"id\":1}",
                    "hear"));
    Child client =
        lab.start(
            Programs.java(Talker.class)
                .with(
                    "connect:" + server.awaitOut("port (\\d+)"),
                    "say:early",
                    "pause",
                    "sleep:300",
                    "say:{\"type\":\"ping\",\"id\":1}",
                    "hear",
                    "say:late"));
    server.awaitOut("heard early");

    lab.overhear("attach", server.pid(), checker.agentOptions("server")).exits(0);
    client.sendLine("");

    assertThat(server.exits(0).out()).endsWith("heard {\"type\":\"ping\",\"id\":1}\nheard late\n");
    Checked checked = checker.stop(3);
    assertThat(checked.trace().assertStamped(false).of("received"))
        .last()
        .satisfies(event -> assertThat(event.at("/fields/text").asText()).isEqualTo("late"));
    assertThat(checked.report().get("notes").toString()).contains("stay unstamped");
  }

  @Test
  void attachLeavesAProcessThatIsNoJvmAlone() throws IOException {
    Child other = lab.start(new Launch("sleep", "600"));
    Child jvm = lab.start(Programs.java(Talker.class).with("print:up", "pause"));
    jvm.awaitOut("up");

    assertThat(lab.overhear("attach", other.pid()).exits(2).err()).contains("is not a JVM");
    assertThat(lab.overhear("attach", jvm.pid(), "nod=x").exits(2).err())
        .contains("unknown agent option 'nod'");
    assertThat(other.handle().isAlive()).isTrue();
    assertThat(jvm.err()).isEmpty();
  }

  @Test
  void anAgentJoinsACheckerThatComesLateAndTheNextOneToo() throws IOException {
    int port = Ports.freeUdp();
    Path key = lab.write("key", SharedKey.generate());
    String agent =
        "-javaagent:"
            + Product.AGENT
            + "=checker=127.0.0.1:"
            + port
            + ",key-file="
            + key
            + ",node=";
    Child server =
        lab.start(
            Programs.java(Talker.class, agent + "server")
                .with("listen", "accept", "hear", "hear", "accept", "hear"));
    String serverPort = server.awaitOut("port (\\d+)");
    Child echo = lab.start(Programs.java(Talker.class, agent + "echo").with("udp"));
    String echoPort = echo.awaitOut("port (\\d+)");

    Served first = new Served(lab, port, key);
    awaitAgents(first, 2);
    Child client =
        lab.start(
            Programs.java(Talker.class, agent + "client")
                .with(
                    "connect:" + serverPort,
                    "say:one",
                    "udp:" + echoPort,
                    "pause",
                    "say:two",
                    "connect:" + serverPort,
                    "say:three"));
    server.awaitOut("heard one");
    client.awaitOut("echo ping");
    assertThat(first.stop(0).trace().assertCausal().assertStamped(true).of("received")).hasSize(3);
    Served second = new Served(lab, port, key);
    awaitAgents(second, 3);
    // A visitor's start and stop are checked only once the others have settled in, and report.
    lab.start(Programs.java(Talker.class, agent + "visitor").with("listen")).exits(0);
    second.awaitMetric("overhear_events_total", 5);
    client.sendLine("");

    assertThat(server.exits(0).out()).endsWith("heard one\nheard two\nheard three\n");
    assertThat(server.err()).hasLineCount(1);
    assertThat(second.stop(0).trace().assertCausal().assertStamped(true).of("received"))
        .extracting(event -> event.at("/fields/text").asText())
        .containsExactly("two", "three");
  }

  @ParameterizedTest(name = "listed: {0}")
  @ValueSource(booleans = {true, false})
  void throughARelayThatSplitsEveryHeaderOnlyAListedPeerGetsStamps(boolean listed)
      throws IOException {
    try (Relay relay = new Relay()) {
      Served checker =
          lab.serve(
              "--config",
              lab.write("config.yaml", listed ? "peers: [127.0.0.1:" + relay.port() + "]" : ""));
      Child server =
          lab.start(
              Programs.java(Talker.class, checker.agent("server"))
                  .with("listen", "accept", "hear", "hear", "say:three"));
      relay.forwardTo(Integer.parseInt(server.awaitOut("port (\\d+)")));

      Child client =
          lab.start(
              Programs.java(Talker.class, checker.agent("client"))
                  .with("connect:" + relay.port(), "say:one", "say:two", "hear"));

      assertThat(client.exits(0).out()).isEqualTo("heard three\n");
      assertThat(server.exits(0).out()).endsWith("heard one\nheard two\n");
      Trace trace = checker.stop(0).trace().assertStamped(listed);
      if (listed) {
        trace.assertCausal();
      }
    }
  }

  @Test
  void aListedPeerStillStripsStampsWhileThereIsNoChecker() throws IOException {
    int port = Ports.free();
    Served checker =
        lab.serve("--config", lab.write("config.yaml", "peers: [127.0.0.1:" + port + "]"));
    Child server =
        lab.start(
            Programs.java(Talker.class, checker.agent("server"))
                .with("listen:" + port, "pause", "accept", "hear"));
    server.awaitOut("port");
    lab.start(
            Programs.java(Talker.class, checker.agent("client"))
                .with("connect:" + port, "say:stamped"))
        .exits(0);

    checker.process().kill();
    await().atMost(Duration.ofMinutes(1)).until(() -> server.err().contains("cannot report"));
    server.sendLine("");

    assertThat(server.exits(0).out()).endsWith("heard stamped\n");
  }

  @Test
  void datagramSocketsThatReconnectOrRebindGetNoStampToRead() throws IOException {
    Served checker = lab.serve();

    assertThat(
            lab.start(Programs.java(Fussy.class, checker.agent("n")).with("rebinding"))
                .exits(0)
                .out())
        .isEqualTo("one\ntwo\nthree\nhello\n");

    assertThat(checker.stop(0).trace().assertStamped(true).of("received"))
        .extracting(event -> event.at("/fields/text").asText())
        .containsExactly("one", "two", "three", "hello");
  }

  @Test
  void withPiggybackingOffDatagramsAreStillPaired() throws IOException {
    Served checker = lab.serve("--config", lab.write("config.yaml", "piggyback: off"));
    String port =
        lab.start(Programs.java(Talker.class, checker.agent("echo")).with("udp"))
            .awaitOut("port (\\d+)");

    lab.start(
            Programs.java(Talker.class, checker.agent("client")).with("udp:" + port, "udp:" + port))
        .exits(0);

    assertThat(checker.stop(0).trace().assertCausal().assertStamped(false).of("received"))
        .hasSize(4);
  }

  @Test
  void aDatagramFromAStrangerIsUnchangedEvenWhereItImitatesAStamp() throws IOException {
    Served checker = lab.serve();
    String port =
        lab.start(Programs.java(Talker.class, checker.agent("echo")).with("udp"))
            .awaitOut("port (\\d+)");
    lab.start(Programs.java(Talker.class, checker.agent("client")).with("udp:" + port)).exits(0);
    byte[] imitation = Arrays.copyOf(Frames.marker(SharedKey.read(checker.key())), 40);

    try (DatagramSocket stranger = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      stranger.setSoTimeout(60_000);
      stranger.send(
          new DatagramPacket(
              imitation,
              imitation.length,
              InetAddress.getLoopbackAddress(),
              Integer.parseInt(port)));
      DatagramPacket echo = new DatagramPacket(new byte[100], 100);
      stranger.receive(echo);

      assertThat(Arrays.copyOf(echo.getData(), echo.getLength())).isEqualTo(imitation);
    }
  }

  private static void awaitAgents(Served checker, int count) {
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                new String(checker.health().toURL().openStream().readAllBytes(), UTF_8)
                    .contains("\"agents\":" + count + ","));
  }
}
