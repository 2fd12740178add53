package dev.overhear.internal.benchmark;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.benchmark.programs.Chatter;
import dev.overhear.internal.benchmark.programs.HelloServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the agent costs its host. The host has core 0, and the checker core 1. */
final class Overhead {
  private static final int ROUND_MILLIS = 250;
  private static final int GARBAGE_ROUNDS = 8;
  private static final List<String> OPEN_TELEMETRY =
      List.of(
          "-javaagent:" + Bench.PEERS.resolve("opentelemetry-javaagent.jar"),
          "-Dotel.traces.exporter=none",
          "-Dotel.metrics.exporter=none",
          "-Dotel.logs.exporter=none",
          "-Dotel.javaagent.logging=none",
          "-XX:-PrintWarnings");

  private Overhead() {}

  static void pingPong(Bench bench) throws IOException {
    traffic(
        bench, "ping-pong", "keep 1s\nsafety S: each n sent pong(id) has some n received ping(id)");
  }

  static void bulk(Bench bench) throws IOException {
    traffic(bench, "bulk", "safety S: each n sent bytes(size) has size == 65536");
  }

  static void http(Bench bench) throws IOException {
    Checker checker =
        new Checker(
            bench,
            1,
            "",
            "--spec",
            bench.write("http.spec", "safety S: each n sent response(status) has status == 200"));
    Map<String, Rounds.Trial> trials = new HashMap<>();
    Map<String, Child> servers = new HashMap<>();
    for (Map.Entry<String, List<String>> agent :
        Map.of(
                "none",
                List.<String>of(),
                "otel",
                OPEN_TELEMETRY,
                "overhear",
                List.of(checker.agent()))
            .entrySet()) {
      Child server = bench.java(0, agent.getValue(), "netty", HelloServer.class);
      String url = "http://127.0.0.1:" + server.line() + "/";
      servers.put(agent.getKey(), server);
      // Beside the server, since a checker on its core would slow it, and so change how requests
      // are batched.
      Child load = bench.start(0, Map.of(), "wrk", "-t1", "-c16", "-d1h", url);
      bench.signal(load, "STOP");
      trials.put(
          agent.getKey(),
          () -> {
            long answered = Long.parseLong(server.ask(""));
            long cpuNs = server.cpuNs();
            bench.signal(load, "CONT");
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(ROUND_MILLIS));
            bench.signal(load, "STOP");
            checker.settle();
            return (server.cpuNs() - cpuNs) / 1_000.0 / (Long.parseLong(server.ask("")) - answered);
          });
    }
    Rounds rounds = new Rounds(trials, 80, 41);
    Child observed = requireNonNull(servers.get("overhear"));
    long answered = Long.parseLong(observed.ask(""));
    observed.finish();
    Bench.require(checker.stop().require(Set.of()).checks() == answered, "responses are missing");
    double ours = rounds.excess("overhear", "none");
    double theirs = rounds.excess("otel", "none");
    Bench.print(
        "CPU per request %.2f us; Overhear adds %.2f us, OpenTelemetry %.2f us: %.2f of it",
        rounds.median("none"), ours, theirs, ours / theirs);
  }

  static void zooKeeper(Bench bench) throws IOException {
    Path sample = Bench.ROOT.resolve("samples/zookeeper");
    Checker checker =
        new Checker(
            bench,
            1,
            "",
            "--config",
            sample.resolve("overhear.yaml"),
            "--spec",
            sample.resolve("zookeeper.spec"));
    List<Object> cluster =
        List.of(
            Bench.JAVA,
            "-jar",
            sample.resolve("program/target/zookeeper.jar"),
            "--scenario",
            "load",
            "--jvm-option",
            "-XX:TieredStopAtLevel=4",
            "--jvm-option",
            "-Xmx512m");
    Child plain = bench.start(0, Map.of(), cluster);
    plain.line();
    Child observed =
        bench.start(
            0,
            Map.of(),
            cluster,
            "--jvm-option",
            checker.agent() + ",node={name},role=server,eager=true");
    observed.line();
    // Eight JVMs share one core, so their compilers take minutes to settle.
    Rounds rounds =
        new Rounds(
            Map.of(
                "none", () -> rate(plain.ask(1_000)), "overhear", () -> rate(observed.ask(1_000))),
            90,
            25);
    observed.finish();
    checker.stop().require(Set.of());
    Bench.print(
        "%,.0f writes/s with no agent; with Overhear %s",
        rounds.median("none"), rounds.ratio("overhear", "none"));
  }

  static void startUp(Bench bench) throws IOException {
    Checker checker =
        new Checker(
            bench,
            Bench.ANY_CORE,
            "",
            "--spec",
            bench.write("s.spec", "safety S: each n received pong() from m has m == n"));
    Path rules =
        bench.write(
            "rules.btm",
            Stream.of("read", "write")
                .map(
                    method ->
                        "RULE "
                            + method
                            + "\nCLASS sun.nio.ch.SocketChannelImpl\nMETHOD "
                            + method
                            + "(java.nio.ByteBuffer)\n"
                            + "AT ENTRY\n"
                            + "IF TRUE\n"
                            + "DO incrementCounter(1)\n"
                            + "ENDRULE\n")
                .collect(Collectors.joining()));
    Path byteman = Bench.PEERS.resolve("byteman.jar");
    Map<String, List<String>> agents =
        Map.of(
            "none",
            List.of(),
            "OpenTelemetry",
            OPEN_TELEMETRY,
            "Overhear",
            List.of(checker.agent()),
            "Byteman",
            List.of(
                "-javaagent:" + byteman + "=script:" + rules + ",boot:" + byteman,
                "-XX:-PrintWarnings"));
    Map<String, List<Double>> memory = new HashMap<>();
    Map<String, Rounds.Trial> trials = new HashMap<>();
    agents.forEach(
        (name, options) ->
            trials.put(
                name,
                () -> {
                  long startNs = System.nanoTime();
                  Child host = bench.java(Bench.ANY_CORE, options, "", Chatter.class, "once");
                  host.line();
                  double millis = (System.nanoTime() - startNs) / 1e6;
                  memory.computeIfAbsent(name, key -> new ArrayList<>()).add(host.residentMb());
                  host.finish();
                  return millis;
                }));
    Rounds rounds = new Rounds(trials, 2, 7);
    Bench.require(
        checker.metric("unstamped_connections_total") == 0
            && checker.stop().require(Set.of()).checks() == 9,
        "a first message was not stamped");
    for (String name : List.of("Overhear", "OpenTelemetry", "Byteman")) {
      Bench.print(
          "%s adds %.0f ms and %.0f MB",
          name,
          rounds.excess(name, "none"),
          Rounds.quantile(requireNonNull(memory.get(name)), 0.5)
              - Rounds.quantile(requireNonNull(memory.get("none")), 0.5));
    }
  }

  private static void traffic(Bench bench, String mode, String spec) throws IOException {
    Checker checker = new Checker(bench, 1, "", "--spec", bench.write("traffic.spec", spec));
    // The heap is resident from the start, so that garbage does not pass for memory.
    List<String> heap = List.of("-Xms64m", "-Xmx64m", "-XX:+AlwaysPreTouch");
    Child plain = bench.java(0, heap, "", Chatter.class, mode);
    Child observed =
        bench.java(
            0,
            Stream.concat(heap.stream(), Stream.of(checker.agent())).toList(),
            "",
            Chatter.class,
            mode);
    long[] exchanges = {0};
    Rounds.Trial withAgent =
        () -> {
          // The first rounds are short, since a checker that is not yet compiled could not keep up.
          String answer = observed.ask(Math.min(ROUND_MILLIS, 20 + exchanges[0] / 500));
          exchanges[0] += Long.parseLong(answer.split(" ", -1)[0]);
          checker.settle();
          return rate(answer);
        };
    Rounds rounds =
        new Rounds(
            Map.of("none", () -> rate(plain.ask(ROUND_MILLIS)), "overhear", withAgent), 80, 41);
    heapOf(observed);
    long[] before = heapOf(observed);
    long exchangesBefore = exchanges[0];
    for (int i = 0; i < GARBAGE_ROUNDS; i++) {
      withAgent.run();
    }
    long[] after = heapOf(observed);
    double messages = (exchanges[0] - exchangesBefore) * (mode.equals("bulk") ? 1.0 : 2.0);
    double liveMb = (after[2] - heapOf(plain)[2]) / 1e6;
    double addedMb = liveMb + observed.residentMb() - plain.residentMb();
    observed.finish();
    Bench.require(
        checker.metric("unstamped_connections_total") == 0
            && checker.stop().require(Set.of()).checks() == exchanges[0],
        "messages are missing, or unstamped");
    Bench.print(
        "%,.0f a second with no agent; with Overhear %s, and %.0f MB more",
        rounds.median("none"), rounds.ratio("overhear", "none"), addedMb);
    double own = after[0] - before[0];
    Bench.print(
        "garbage per message: %.1f bytes on the host's threads, %.1f on the agent's",
        own / messages, (after[1] - before[1] - own) / messages);
  }

  private static long[] heapOf(Child chatter) throws IOException {
    return Stream.of(chatter.ask("heap").split(" ", -1)).mapToLong(Long::parseLong).toArray();
  }

  /** Takes a count and the nanoseconds that it took. */
  private static double rate(String answer) {
    String[] numbers = answer.split(" ", -1);
    return Long.parseLong(numbers[0]) * 1e9 / Long.parseLong(numbers[1]);
  }
}
