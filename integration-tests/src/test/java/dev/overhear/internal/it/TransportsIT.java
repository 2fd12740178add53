package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.harness.Trace;
import dev.overhear.internal.it.programs.Matrix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every way to write against every way to read, in two processes. */
class TransportsIT {
  private static final String STYLES = Product.isLinux() ? ".*" : "(?!.*epoll).*";

  private static final String CONFIG =
      "{content-limit: 32, channels: [{name: all, framing: lines, decoder: bytes}]}";

  @RegisterExtension final Lab lab = new Lab();

  @ParameterizedTest(name = "agent at the server: {0}, at the client: {1}, on the second JDK: {2}")
  @CsvSource({
    "true, true, false",
    "true, false, false",
    "false, true, false",
    "false, false, false",
    "true, true, true",
    "true, false, true",
    "false, true, true"
  })
  void programsGetTheSameBytesAndTwoAgentsStampEveryMessage(
      boolean atServer, boolean atClient, boolean secondJdk) throws IOException {
    exchange(
        new Setup(
            secondJdk ? Product.secondJava() : Product.JAVA,
            Programs.CURRENT_NETTY,
            STYLES,
            "127.0.0.1",
            List.of()),
        atServer,
        atClient);
  }

  private record Setup(
      Path java, Path netty, String styles, String address, List<String> jvmOptions) {}

  private void exchange(Setup setup, boolean atServer, boolean atClient) throws IOException {
    Served checker = lab.serve("--config", lab.write("config.yaml", CONFIG));
    Child server =
        lab.start(matrix(setup, atServer ? List.of(checker.agent("server")) : List.of(), "server"));
    String ports = server.awaitOut("ports (\\S+)");
    Child client =
        lab.start(
                matrix(setup, atClient ? List.of(checker.agent("client")) : List.of(), "client")
                    .with(ports))
            .exits(0);
    server.sendLine("");
    server.exits(0);

    int pairs = (int) Math.pow(ports.split(",").length, 2);
    assertThat(client.out().lines())
        .hasSize(pairs * Matrix.SIZES.size())
        .allMatch(line -> line.endsWith(": ok"));
    assertThat(server.err() + client.err()).doesNotContain("overhear");
    Checked checked = checker.stop(0);
    if (atServer || atClient) {
      Trace trace = checked.trace().assertStamped(atServer && atClient);
      int lines = pairs * Matrix.SIZES.stream().mapToInt(Matrix::linesOf).sum();
      assertThat(trace.of("sent").size() + trace.of("received").size())
          .isEqualTo(atServer && atClient ? 2 * lines : lines);
      if (atServer && atClient) {
        trace.assertCausal();
      }
    }
  }

  private static Launch matrix(Setup setup, List<String> agent, String side) {
    return Programs.java(setup.java(), setup.netty(), Matrix.class, agent, setup.jvmOptions())
        .with(side, setup.styles(), setup.address());
  }
}
