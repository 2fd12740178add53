package dev.overhear.internal.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import dev.overhear.internal.it.programs.Churn;
import dev.overhear.internal.it.programs.Fussy;
import dev.overhear.internal.it.programs.Garbage;
import dev.overhear.internal.it.programs.Matrix;
import dev.overhear.internal.it.programs.Rebinding;
import dev.overhear.internal.it.programs.Talker;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Ways in which other agents have broken their hosts. Each compares with the same program without
 * the agent.
 */
class HazardsIT {
  private static final List<String> TALK =
      List.of("listen", "connect", "say:hello", "close", "accept", "hear");

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void loggingTheResolverAndTheAddressFamilyAreStillMainsToChoose() throws IOException {
    Path hosts = lab.write("hosts", "127.0.0.9 only-in-the-file.test\n");

    assertThat(sameWithTheAgent(agent -> Programs.java(Fussy.class, agent).with("settings", hosts)))
        .isEqualTo("OwnLogManager\nonly-in-the-file.test/127.0.0.9\nInet4Address\nhello\n");
  }

  @Test
  void manyColdStartsWithClassesLoadingInParallel() throws IOException {
    Served checker = lab.serve();
    List<Child> hosts = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      hosts.add(
          lab.start(Programs.java(Fussy.class, checker.agent("n" + i)).with("class-loading")));
    }

    assertThat(hosts)
        .allSatisfy(host -> assertThat(host.exits(0).out() + host.err()).isEqualTo("hello\n"));
    assertThat(checker.stop(0).trace().assertStamped(true).of("received")).hasSize(12);
  }

  @Test
  void nettyInALoaderThatDelegatesOnlyTheJdk() throws IOException {
    assertThat(
            sameWithTheAgent(
                agent ->
                    Programs.java(Fussy.class, agent)
                        .with("strict-loader", Product.isLinux() ? "netty-epoll" : "netty-nio")))
        .isEqualTo("ok\nhello\n");
  }

  @Test
  void theProgramKeepsItsOwnOldLibraries() throws IOException {
    assertThat(
            sameWithTheAgent(
                agent ->
                    Programs.java(Product.JAVA, "netty-4.1-old", Fussy.class, agent)
                        .with("libraries")))
        .contains("byte-buddy.jar", "ok\n");
  }

  @ParameterizedTest(name = "on the {0} JDK")
  @ValueSource(strings = {"first", "second"})
  void pipesAndUnixSocketsAreLeftAloneAndTheJvmPrintsNoWarning(String jdk) throws IOException {
    Path java = jdk.equals("first") ? Product.JAVA : Product.secondJava();
    Path socket = lab.file("socket");

    assertThat(
            sameWithTheAgent(
                agent ->
                    new Launch(
                        java,
                        agent,
                        "-cp",
                        Programs.CLASSES + File.pathSeparator + Programs.LIBRARIES + "/current/*",
                        Fussy.class.getName(),
                        "pipes",
                        socket)))
        .isEqualTo("hello\n4\n4\nhello\n");
  }

  @Test
  void aModularProgramOnASmallRuntime() throws IOException {
    Path sources = Files.createDirectories(lab.file("sources").resolve("app"));
    Files.writeString(
        sources.resolve("Main.java"),
        """
        package app;
        import java.net.*;
        public class Main {
          public static void main(String[] arguments) throws Exception {
            ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
            new Socket(server.getInetAddress(), server.getLocalPort()).getOutputStream().write('\\n');
            System.out.println(server.accept().getInputStream().read());
          }
        }
        """);
    Path module = lab.file("module");
    Path runtime = lab.file("runtime");
    Lab.tool(
        "javac",
        "-d",
        module,
        Files.writeString(sources.resolveSibling("module-info.java"), "module app {}"),
        sources.resolve("Main.java"));
    lab.start(
            new Launch(
                Product.JAVA.resolveSibling("jlink"),
                "--module-path",
                module,
                "--add-modules",
                "app,java.instrument",
                "--output",
                runtime))
        .exits(0);

    assertThat(
            sameWithTheAgent(
                agent ->
                    new Launch(runtime.resolve("bin/java"), agent, "--module", "app/app.Main")))
        .isEqualTo("10\n");
  }

  @ParameterizedTest(name = "ours first: {0}")
  @ValueSource(booleans = {true, false})
  void besideOpenTelemetryAndJacoco(boolean oursFirst) throws IOException {
    Path agents = Programs.LIBRARIES.resolve("agents");
    List<String> others =
        List.of(
            "-javaagent:" + agents.resolve("org.jacoco.agent-runtime.jar") + "=output=none",
            "-javaagent:" + agents.resolve("opentelemetry-javaagent.jar"),
            "-Dotel.traces.exporter=none",
            "-Dotel.metrics.exporter=none",
            "-Dotel.logs.exporter=none",
            "-Dotel.javaagent.logging=none",
            "-Dotel.java.enabled.resource.providers=none",
            "-Xshare:off");
    Served checker = lab.serve();
    List<Object> both =
        oursFirst ? List.of(checker.agent("n"), others) : List.of(others, checker.agent("n"));

    Child host =
        lab.start(
                Programs.java(Matrix.class, both)
                    .with("itself", Product.isLinux() ? "netty-epoll" : "netty-nio"))
            .exits(0);

    assertThat(host.out() + host.err()).isEqualTo("ok\n");
    checker.stop(0).trace().assertCausal().assertStamped(true);
  }

  @Test
  void tenThousandVirtualThreadsOnOneCarrier() throws IOException {
    Path java = Product.secondJava();
    List<String> oneCarrier =
        List.of(
            "-Dvirtual=true",
            "-Djdk.virtualThreadScheduler.parallelism=1",
            "-Djdk.virtualThreadScheduler.maxPoolSize=1");

    assertThat(
            sameWithTheAgent(
                agent ->
                    Programs.java(java, "current", Fussy.class, agent, oneCarrier)
                        .with("virtual-threads")))
        .isEqualTo("10000\nhello\n");
  }

  @Test
  void withNoWritableDiskFromARenamedJarUnderAnOddPath() throws IOException {
    Path jar =
        Files.copy(
            Product.AGENT, Files.createDirectory(lab.file("a folder")).resolve("renamed.jar"));
    // The shell makes the accented name, since this JVM's locale may not be able to.
    String script =
        "odd=\"$(dirname \"$1\")/$(printf 'caf\\303\\251')\"; mkdir \"$odd\"; cp \"$1\" \"$odd\";"
            + " options=$2; java=$3; shift 3; \"$java\" \"-javaagent:$odd/renamed.jar=$options\""
            + " \"$@\"; code=$?; rm -r \"$odd\"; exit $code";
    Served checker = lab.serve();
    Launch talker =
        Programs.java(Talker.class, "-Djava.io.tmpdir=/dev/null/none", "-Duser.home=/dev/null/none")
            .with(TALK);

    Child host =
        lab.start(
                new Launch("sh", "-c", script, "sh", jar, checker.agentOptions("n"), talker.words())
                    .env("LC_ALL", "C.UTF-8"))
            .exits(0);

    assertThat(host.out()).endsWith("heard hello\n");
    assertThat(host.err()).isEmpty();
    checker.stop(0).trace().assertStamped(true);
  }

  @ParameterizedTest
  @CsvSource({"print:done, 0", "no-such-step, 1", "pause, 143"})
  void theJvmExitsThoughTheCheckerIsFrozenAndTheRingIsFull(String lastStep, int exitCode)
      throws IOException {
    Served checker = lab.serve();
    Child sink = lab.start(Programs.java(Talker.class).with("listen", "accept", "drain"));
    Child host =
        lab.start(
            Programs.java(Talker.class, checker.agent("n"))
                .with(
                    "connect:" + sink.awaitOut("port (\\d+)"),
                    "print:joined",
                    "pause",
                    "flood:300000",
                    "print:flooded",
                    lastStep));
    host.awaitOut("joined");
    lab.start(new Launch("kill", "-STOP", checker.process().pid())).exits(0);

    host.sendLine("");
    host.awaitOut("flooded");
    if (lastStep.equals("pause")) {
      host.terminate();
    }

    assertThat(host.exits(exitCode).err().lines().filter(line -> line.startsWith("overhear:")))
        .hasSize(1);
    assertThat(sink.exits(0).out()).endsWith("drained 30000000\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"failed-connect", "disconnect", "shared-port", "netty-reconnect"})
  void aUdpSocketThatChangesUnderALeaseStillStrips(String change) throws IOException {
    Product.require(Product.isLinux(), "these are ways of Linux sockets");

    assertThat(sameWithTheAgent(agent -> Programs.java(Rebinding.class, agent).with(change)))
        .isEqualTo("before\nafter\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"socket-TIMED", "channel-BLOCKING", "netty-epoll"})
  void messagesAllocateNothing(String style) throws IOException {
    Product.require(Product.isLinux() || !style.contains("epoll"), "epoll needs Linux");
    Served checker = lab.serve();
    String steady = "-Dio.netty.leakDetection.level=disabled";

    Child plain = lab.start(Programs.java(Garbage.class, steady).with(style)).exits(0);
    Child observed =
        lab.start(Programs.java(Garbage.class, steady, checker.agent("n")).with(style)).exits(0);

    // The smallest object takes 16 bytes.
    assertThat(Long.parseLong(observed.out().strip()) - Long.parseLong(plain.out().strip()))
        .as("bytes that the agent adds to a message")
        .isLessThan(16);
    checker.stop(0).trace().assertStamped(true);
  }

  @Test
  void nothingLeaks() throws IOException {
    Served checker = lab.serve();

    Child host =
        lab.start(
                Programs.java(Churn.class, checker.agent("n"), "-XX:NativeMemoryTracking=summary")
                    .with(100_000, 5_000))
            .exits(0);

    List<long[]> holdings =
        host.out()
            .lines()
            .map(line -> Stream.of(line.split(" ")).skip(1).mapToLong(Long::parseLong).toArray())
            .toList();
    long[] growth =
        IntStream.range(0, 4).mapToLong(i -> holdings.get(1)[i] - holdings.get(0)[i]).toArray();
    // 1 MiB is ten bytes for each connection. Native memory also has the pool of buffers, one for
    // each new thread.
    assertThat(growth[0]).as("KiB of heap; %s", host).isLessThan(1_024);
    assertThat(growth[1]).as("KiB of native memory; %s", host).isLessThan(1_024);
    assertThat(List.of(growth[2], growth[3])).as("threads and descriptors").containsOnly(0L);
    assertThat(checker.stop(0).report().at("/nodes/0/events").asInt()).isEqualTo(2 + 2 * 112_000);
  }

  /**
   * Runs a program without and with the agent, which must stamp all its messages, and returns what
   * it printed both times.
   */
  private String sameWithTheAgent(Function<List<String>, Launch> program) throws IOException {
    Child plain = lab.start(program.apply(List.of())).exits(0);
    Served checker = lab.serve();

    Child observed = lab.start(program.apply(List.of(checker.agent("n")))).exits(0);

    assertThat(List.of(observed.out(), observed.err()))
        .isEqualTo(List.of(plain.out(), plain.err()));
    checker.stop(0).trace().assertCausal().assertStamped(true);
    return plain.out();
  }
}
