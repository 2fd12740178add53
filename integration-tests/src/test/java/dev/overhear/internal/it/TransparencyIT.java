package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.harness.Trace;
import dev.overhear.internal.it.programs.DatagramMatrix;
import dev.overhear.internal.it.programs.Edges;
import dev.overhear.internal.it.programs.Matrix;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Two processes, with the agent at both ends, at each alone, and at neither. The programs must not
 * be able to tell.
 */
class TransparencyIT {
  private static final String STYLES = Product.isLinux() ? ".*" : "(?!.*epoll).*";
  private static final String CONFIG =
      "{content-limit: 32, channels: [{name: all, framing: lines, decoder: bytes}]}";

  private static final List<Agents> SOMEWHERE = List.of(Agents.SERVER, Agents.CLIENT, Agents.BOTH);

  @RegisterExtension final Lab lab = new Lab();

  private enum Agents {
    NEITHER,
    SERVER,
    CLIENT,
    BOTH
  }

  private record Setup(Path java, String libraries, String address, List<String> jvmOptions) {
    static Setup on(String jdk) {
      return new Setup(
          jdk.equals("first") ? Product.JAVA : Product.secondJava(),
          "current",
          "127.0.0.1",
          List.of());
    }
  }

  /** What the client printed, and the trace if there were agents. */
  private record Outcome(List<String> lines, Trace trace) {}

  @ParameterizedTest(name = "on the {0} JDK")
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(strings = {"first", "second"})
  void everyWriterReachesEveryReader(String jdk) throws IOException {
    checkMatrix(Setup.on(jdk), STYLES, SOMEWHERE);
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(strings = {"netty-4.1-old", "netty-4.1-new"})
  void olderNettyIsNoDifferentAndLeaksNoBuffer(String libraries) throws IOException {
    Product.require(
        Product.isLinux() && System.getProperty("os.arch").equals("amd64"),
        "these releases have epoll for x86-64 Linux only");
    Setup setup =
        new Setup(
            Product.JAVA,
            libraries,
            "127.0.0.1",
            List.of("-Dio.netty.leakDetection.level=paranoid"));

    checkMatrix(setup, "netty.*|socket-BULK", SOMEWHERE);
    checkDatagrams(setup, "netty.*|socket");
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void overIpv6() throws IOException {
    Product.require(
        NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null,
        "there is no IPv6 loopback");
    Setup setup = new Setup(Product.JAVA, "current", "::1", List.of());
    String styles = "(?=" + STYLES + ")(socket-BULK|async|netty-epoll|channel|socket-connected)";

    checkMatrix(setup, styles, List.of(Agents.BOTH, Agents.CLIENT));
    checkDatagrams(setup, styles);
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void onVirtualThreads() throws IOException {
    checkMatrix(
        new Setup(Product.secondJava(), "current", "127.0.0.1", List.of("-Dvirtual=true")),
        "(socket|adaptor)-(BULK|TIMED)|channel-SE.*",
        SOMEWHERE);
  }

  @ParameterizedTest(name = "on the {0} JDK")
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(strings = {"first", "second"})
  void datagramsArriveAsSentAndAllThatFitAreStamped(String jdk) throws IOException {
    checkDatagrams(Setup.on(jdk), STYLES);
  }

  @ParameterizedTest(name = "on the {0} JDK")
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(strings = {"first", "second"})
  void timeoutsInterruptsClosesUrgentDataAndLibrariesBehaveAsWithoutTheAgent(String jdk)
      throws IOException {
    Path store = lab.keyStore();
    List<String> plain = run(Setup.on(jdk), Edges.class, store.toString(), Agents.NEITHER).lines();
    assertThat(plain)
        .contains(
            "tls: echoed",
            "http: echoed",
            "grpc: echoed",
            "close-unread: 3000000",
            "urgent-inline-true: [1, 0, 1, 245, 1, 247, 1, 255, 1]")
        .noneMatch(line -> line.contains("other bytes"));

    for (Agents agents : SOMEWHERE) {
      Outcome outcome = run(Setup.on(jdk), Edges.class, store.toString(), agents);

      assertThat(outcome.lines()).as("with the agent at %s", agents).isEqualTo(plain);
      outcome.trace().assertStamped(agents == Agents.BOTH);
    }
  }

  private void checkMatrix(Setup setup, String styles, List<Agents> pairings) throws IOException {
    for (Agents agents : pairings) {
      Outcome outcome = run(setup, Matrix.class, styles, agents);

      assertThat(outcome.lines())
          .as("with the agent at %s", agents)
          .isNotEmpty()
          .allMatch(line -> line.endsWith(": ok"));
      Trace trace = outcome.trace().assertStamped(agents == Agents.BOTH);
      int lines =
          outcome.lines().size()
              / Matrix.SIZES.size()
              * Matrix.SIZES.stream().mapToInt(Matrix::linesOf).sum();
      assertThat(trace.of("sent").size() + trace.of("received").size())
          .isEqualTo(agents == Agents.BOTH ? 2 * lines : lines);
      if (agents == Agents.BOTH) {
        outcome.trace().assertCausal();
      }
    }
  }

  private void checkDatagrams(Setup setup, String styles) throws IOException {
    List<String> plain = run(setup, DatagramMatrix.class, styles, Agents.NEITHER).lines();
    assertThat(plain)
        .isNotEmpty()
        .allMatch(line -> line.endsWith(": ok") || line.contains("[70000, 10]: refused"));
    long echoed = plain.stream().filter(line -> line.endsWith(": ok")).count();

    for (Agents agents : SOMEWHERE) {
      Outcome outcome = run(setup, DatagramMatrix.class, styles, agents);

      assertThat(outcome.lines()).as("with the agent at %s", agents).isEqualTo(plain);
      long perKind = agents == Agents.BOTH ? 2 * echoed : echoed;
      assertThat(outcome.trace().of("sent")).hasSize((int) perKind);
      assertThat(outcome.trace().of("received"))
          .hasSize((int) perKind)
          .filteredOn(
              event ->
                  event.get("stamped").asBoolean()
                      != (agents == Agents.BOTH
                          && event.at("/fields/size").asInt() <= DatagramMatrix.LONGEST_STAMPED))
          .isEmpty();
      if (agents == Agents.BOTH) {
        outcome.trace().assertCausal();
      }
    }
  }

  private Outcome run(Setup setup, Class<?> program, String choice, Agents agents)
      throws IOException {
    Served checker =
        agents == Agents.NEITHER ? null : lab.serve("--config", lab.write("config.yaml", CONFIG));
    Function<Agents, Launch> side =
        end -> {
          String name = end.name().toLowerCase(Locale.ROOT);
          List<String> agent =
              agents == end || agents == Agents.BOTH ? List.of(checker.agent(name)) : List.of();
          return Programs.java(setup.java(), setup.libraries(), program, agent, setup.jvmOptions())
              .with(name, choice, setup.address());
        };
    Child server = lab.start(side.apply(Agents.SERVER));
    Child client =
        lab.start(side.apply(Agents.CLIENT).with(server.awaitOut("ports (\\S+)"))).exits(0);
    server.sendLine("");

    assertThat(server.exits(0).err() + client.err()).doesNotContain("overhear:", "LEAK");
    return new Outcome(
        client.out().lines().toList(), checker == null ? null : checker.stop(0).trace());
  }
}
