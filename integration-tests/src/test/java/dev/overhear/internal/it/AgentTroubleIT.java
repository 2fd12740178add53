package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Ports;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Talker;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever is wrong on the agent's side, the host runs as usual and gets one line. */
class AgentTroubleIT {
  private static final List<String> STEPS =
      List.of("listen", "connect", "say:hello", "close", "accept", "hear");

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void withTheCheckerDown() throws IOException {
    assertThat(complaintWith("checker=127.0.0.1:" + Ports.freeUdp() + ",key-file=" + anyKey()))
        .contains("nothing listens there");
  }

  @Test
  void withACheckerThatNeverAnswers() throws IOException {
    try (DatagramSocket mute = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      assertThat(
              complaintWith("checker=127.0.0.1:" + mute.getLocalPort() + ",key-file=" + anyKey()))
          .contains("no answer");
    }
  }

  @Test
  void withAWrongKey() throws IOException {
    Served checker = lab.serve();

    assertThat(complaintWith("checker=" + checker.address() + ",key-file=" + anyKey()))
        .contains("another key");
    Checked checked = checker.stop(0);
    assertThat(checked.report().get("nodes")).isEmpty();
    assertThat(checked.report().get("notes").toString()).contains("was refused");
  }

  @Test
  void withNoKeyFile() throws IOException {
    Path key = lab.file("absent");

    assertThat(complaintWith("checker=127.0.0.1:" + Ports.freeUdp() + ",key-file=" + key))
        .contains("cannot read the key file " + key);
  }

  @ParameterizedTest
  @CsvSource({"chekcer=x:1, unknown agent option 'chekcer'", "checker=nonsense, is not HOST:PORT"})
  void withABadOption(String options, String complaint) throws IOException {
    assertThat(complaintWith(options)).contains(complaint);
  }

  @Test
  void switchedOffItSaysNothingAndJoinsNobody() throws IOException {
    Served checker = lab.serve();

    assertThat(talk(checker.agent("n") + ",enabled=false").err()).isEmpty();
    assertThat(checker.stop(0).report().get("nodes")).isEmpty();
  }

  @Test
  void loadedTwiceItWarnsOnceAndStampsOnce() throws IOException {
    Served checker = lab.serve();

    Child host =
        lab.start(
                Programs.java(Talker.class, "-javaagent:" + Product.AGENT + "=role=twice")
                    .with(STEPS)
                    .env("JAVA_TOOL_OPTIONS", '"' + checker.agent("n") + '"'))
            .exits(0);

    assertThat(host.out()).endsWith("heard hello\n");
    assertThat(host.err()).hasLineCount(1).contains("loaded twice");
    assertThat(checker.stop(0).trace().assertStamped(true).of("received"))
        .singleElement()
        .satisfies(event -> assertThat(event.get("role").asText()).isEqualTo("twice"));
  }

  private String complaintWith(String options) throws IOException {
    String err = talk("-javaagent:" + Product.AGENT + "=" + options).err();
    assertThat(err).hasLineCount(1).startsWith("overhear: ");
    return err;
  }

  private Child talk(String agent) throws IOException {
    Child host = lab.start(Programs.java(Talker.class, agent).with(STEPS)).exits(0);
    assertThat(host.out()).matches("port \\d+\nheard hello\n");
    return host;
  }

  private Path anyKey() throws IOException {
    return lab.write("key", SharedKey.generate());
  }
}
