package dev.overhear.internal.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.agent.stream.Frames;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Ports;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.harness.Trace;
import dev.overhear.internal.it.programs.Talker;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** When a connection is stamped, and when no byte of it may change. */
class AgreementIT {
  private static final String HELLO_HEX = HexFormat.of().formatHex("hello\n".getBytes(UTF_8));

  @RegisterExtension final Lab lab = new Lab();

  @RepeatedTest(4)
  void aConnectionMadeTheMomentTheListenerIsUpIsStamped(RepetitionInfo repetition)
      throws IOException {
    List<String> first = List.of("say:one", "hear");
    List<String> second = List.of("hear", "say:two");
    boolean serverSpeaksFirst = repetition.getCurrentRepetition() % 2 == 0;
    Served checker = lab.serve();
    int port = Ports.free();
    Child client = talker(checker, "client", "pounce:" + port, serverSpeaksFirst ? second : first);
    client.awaitOut("waiting");

    talker(checker, "server", "listen:" + port, "accept", serverSpeaksFirst ? first : second)
        .exits(0);
    client.exits(0);

    assertThat(checker.stop(0).trace().assertCausal().assertStamped(true).of("received"))
        .hasSize(2);
  }

  @RepeatedTest(3)
  void aDatagramThatComesTheMomentThatAPortIsBoundNamesItsReceiver() throws IOException {
    Served checker = lab.serve();
    int port = Ports.freeUdp();
    Child client =
        lab.start(Programs.java(Talker.class, checker.agent("client")).with("knock:" + port));
    client.awaitOut("waiting");

    lab.start(Programs.java(Talker.class, checker.agent("server")).with("answer:" + port)).exits(0);
    client.exits(0);

    assertThat(checker.stop(0).trace().assertCausal().of("received")).hasSize(2);
  }

  @Test
  void aClientThatIsGoneBeforeTheServerAcceptsIsStampedAndNamed() throws IOException {
    Product.require(Product.isLinux(), "only Linux shows a listener's backlog");
    Served checker = lab.serve();
    Child server = talker(checker, "server", "listen", "pause", "accept", "hear");

    talker(checker, "client", "connect:" + server.awaitOut("port (\\d+)"), "say:early", "close")
        .exits(0);
    server.sendLine("");

    assertThat(server.exits(0).out()).endsWith("heard early\n");
    checker.stop(0).trace().assertCausal().assertStamped(true);
  }

  @Test
  void aServerWithoutTheAgentThatTakesOverAKilledOnesPortSeesNoChangedByte() throws IOException {
    Served checker = lab.serve();
    Child first = talker(checker, "server", "listen", "accept", "hear", "pause");
    String port = first.awaitOut("port (\\d+)");
    Child client =
        talker(
            checker,
            "client",
            "connect:" + port,
            "say:hello",
            "pause",
            "close",
            "connect:" + port,
            "say:hello",
            "close");
    first.awaitOut("heard hello");

    first.kill();
    Child second = lab.start(Programs.java(Talker.class).with("listen:" + port, "accept", "dump"));
    second.awaitOut("port");
    client.sendLine("");

    assertThat(second.exits(0).out()).endsWith("got " + HELLO_HEX + "\n");
    client.exits(0);
  }

  @Test
  void aClientWithoutTheAgentIsHeardUnchangedEvenWhereItImitatesAStampedStream()
      throws IOException {
    Served checker = lab.serve();
    String imitation =
        HexFormat.of().formatHex(Frames.marker(SharedKey.read(checker.key())))
            + "f5060000"
            + "0100000000000000"
            + HELLO_HEX;
    Child server = talker(checker, "server", "listen", "accept", "say:hello", "dump");

    Child client =
        lab.start(
            Programs.java(Talker.class)
                .with(
                    "connect:" + server.awaitOut("port (\\d+)"),
                    "hear",
                    "hex:" + imitation,
                    "close"));

    assertThat(client.exits(0).out()).isEqualTo("heard hello\n");
    assertThat(server.exits(0).out()).endsWith("got " + imitation + "\n");
    assertThat(checker.stop(0).trace().of("sent"))
        .singleElement()
        .satisfies(sent -> assertThat(sent.get("peer").asText()).startsWith("127.0.0.1:"));
  }

  @Test
  void aConnectionThatWasResetDoesNotVouchForTheNextWithItsAddresses() throws IOException {
    Served checker = lab.serve();
    Child server =
        talker(
            checker, "server", "listen", "accept", "hear", "say:heard", "pause", "accept", "hear");
    String connect = "connect-from:" + Ports.free() + ":" + server.awaitOut("port (\\d+)");

    talker(checker, "client", connect, "say:one", "hear", "reset", connect, "say:two").exits(0);
    server.sendLine("");

    assertThat(server.exits(0).out()).endsWith("heard one\nheard two\n");
    checker.stop(0).trace().assertCausal();
  }

  @Test
  void aClientWhoseFirstBytesComeSecondsLaterIsStamped() throws IOException {
    Served checker = lab.serve();
    Child server = talker(checker, "server", "listen", "accept", "hear");

    talker(checker, "client", "connect:" + server.awaitOut("port (\\d+)"), "sleep:3000", "say:slow")
        .exits(0);

    assertThat(server.exits(0).out()).endsWith("heard slow\n");
    checker.stop(0).trace().assertCausal().assertStamped(true);
  }

  @Test
  void aStampedStreamStaysReadableAfterTheCheckerIsKilled() throws IOException {
    Served checker = lab.serve();
    Child server = talker(checker, "server", "listen", "accept", "hear", "drain");
    Child client =
        talker(
            checker,
            "client",
            "connect:" + server.awaitOut("port (\\d+)"),
            "say:before",
            "pause",
            "flood:400000");
    server.awaitOut("heard before");

    checker.process().kill();
    client.sendLine("");

    assertThat(server.exits(0).out()).endsWith("drained 40000000\n");
    assertThat(client.exits(0).err())
        .hasLineCount(1)
        .startsWith("overhear: cannot report to the checker at " + checker.address());
  }

  @Test
  void contentOutsideTheChannelsStaysInTheJvmAndStillCarriesClocks() throws IOException {
    int port = Ports.free();
    Served checker =
        lab.serve(
            "--config",
            lab.write(
                "config.yaml",
                "channels: [{name: sized, ports: [%d], framing: {length-prefixed: {size: 1}}, decoder: text}]"
                    .formatted(port)));
    Child server =
        talker(checker, "server", "listen:" + port, "accept", "dump", "listen", "accept", "dump");
    server.awaitOut("port");

    talker(checker, "client", "connect:" + port, "hex:0161026263", "close").exits(0);
    talker(
            checker,
            "other",
            "connect:" + server.awaitOut("got .*\nport (\\d+)"),
            "say:secret",
            "close")
        .exits(0);
    server.exits(0);

    Trace trace = checker.stop(0).trace().assertCausal().assertStamped(true);
    assertThat(trace.of("received"))
        .extracting(
            event -> event.get("channel").asText() + " " + event.at("/fields/text").asText())
        .containsExactly("sized a", "sized bc");
    assertThat(trace.of("other", "link-sent")).hasSize(1);
    assertThat(trace.events().toString()).doesNotContain("secret");
  }

  private Child talker(Served checker, String node, Object... steps) throws IOException {
    return lab.start(Programs.java(Talker.class, checker.agent(node)).with(steps));
  }
}
