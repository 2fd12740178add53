package dev.overhear.internal.benchmark;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.benchmark.programs.EsperPolling;
import dev.overhear.internal.benchmark.workload.Polling;
import dev.overhear.internal.benchmark.workload.Recordings;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** How fast {@code check} is, as a whole process. */
final class Offline {
  static final int ROUNDS = 100_000;
  static final long LATE_US = 150_000;

  /** A recording, and what must be found in it. */
  record Case(Path recording, Set<String> planted, long events) {}

  private Offline() {}

  static void againstEsper(Bench bench) throws IOException {
    Path csv = bench.file("polling.csv");
    Case polling;
    try (Writer table = Files.newBufferedWriter(csv)) {
      polling = polling(bench, 10, 100, LATE_US, table);
    }
    Map<String, Rounds.Trial> trials =
        new HashMap<>(Map.of("overhear", check(bench, polling, Bench.resource("polling.spec"))));
    Map<String, List<Double>> loops = new HashMap<>();
    for (String style : List.of("idiomatic", "tuned")) {
      Path statements = bench.write(style + ".epl", Bench.resource("esper-" + style + ".epl"));
      trials.put(
          style,
          () -> {
            long startNs = System.nanoTime();
            List<String> lines =
                bench
                    .java(
                        Bench.ANY_CORE,
                        List.of("-XX:+UseParallelGC"),
                        "esper|antlr4|janino|commons-compiler|slf4j",
                        EsperPolling.class,
                        statements,
                        csv)
                    .finish();
            double seconds = (System.nanoTime() - startNs) / 1e9;
            Bench.require(
                Set.copyOf(lines.subList(0, lines.size() - 1)).equals(polling.planted()),
                "Esper found " + lines);
            loops
                .computeIfAbsent(style, key -> new ArrayList<>())
                .add(Long.parseLong(lines.get(lines.size() - 1).split(" ", -1)[1]) / 1e9);
            return seconds;
          });
    }
    // The first check of a build also archives its classes.
    requireNonNull(trials.get("overhear")).run();
    Rounds rounds = new Rounds(trials, 0, 5);
    Bench.print("Overhear %.2f s for %,d events", rounds.median("overhear"), polling.events());
    loops.forEach(
        (style, seconds) ->
            Bench.print(
                "Esper, %s: %.2f s, of which %.2f s in its event loop; Overhear's speed is %s of"
                    + " its",
                style,
                rounds.median(style),
                Rounds.quantile(seconds, 0.5),
                rounds.ratio(style, "overhear")));
  }

  static void growth(Bench bench) throws IOException {
    String spec = Bench.resource("polling.spec");
    String roleless = spec.replaceFirst("(?s)safety S1:.*?(?=safety S2)", "");
    Case base = polling(bench, 10, 100, LATE_US, Writer.nullWriter());
    Case crowded = polling(bench, 10, 1_000, 10 * LATE_US, Writer.nullWriter());
    Case wide = polling(bench, 100, 10, LATE_US, Writer.nullWriter());
    Rounds rounds =
        new Rounds(
            Map.of(
                "base", check(bench, base, spec),
                "history", check(bench, base, spec.replace("keep 1s", "keep 10s")),
                "history and open deadlines",
                    check(
                        bench, crowded, spec.replace("keep 1s", "keep 10s").replace("100ms", "1s")),
                "few", check(bench, withoutS1(base), roleless),
                "nodes", check(bench, withoutS1(wide), roleless)),
            0,
            5);
    Map.of("history", "base", "history and open deadlines", "base", "nodes", "few")
        .forEach(
            (name, other) ->
                Bench.print("10 times the %s: %s of the cost", name, rounds.ratio(name, other)));
  }

  static void otherSpecs(Bench bench) throws IOException {
    Case paxos = new Case(bench.file("paxos.rec"), Set.of("agreement"), 28 * 100_000 + 12);
    Case zooKeeper = new Case(bench.file("zookeeper.rec"), Set.of("majority"), 15 * 200_000 + 12);
    Recordings.paxos(100_000, paxos.recording());
    Recordings.zooKeeper(200_000, zooKeeper.recording());
    for (Map.Entry<String, Case> sample :
        Map.of("paxos", paxos, "zookeeper", zooKeeper).entrySet()) {
      String spec =
          Files.readString(
              Bench.ROOT.resolve("samples/" + sample.getKey() + "/" + sample.getKey() + ".spec"));
      double seconds =
          new Rounds(Map.of("", check(bench, sample.getValue(), spec)), 0, 3).median("");
      Bench.print(
          "%s.spec: %,.0f events/s over %,d",
          sample.getKey(), sample.getValue().events() / seconds, sample.getValue().events());
    }
  }

  static Case polling(Bench bench, int pollees, int inFlight, long lateUs, Writer csv) {
    Polling run = new Polling(ROUNDS * 10 / pollees, pollees, inFlight, lateUs);
    Path recording = bench.file("polling.rec");
    Recordings.polling(run, pollees, recording, csv);
    return new Case(recording, run.planted(), 60L * ROUNDS - 3 + 2L * (pollees + 1));
  }

  static Rounds.Trial check(Bench bench, Case trace, String spec, Object... options)
      throws IOException {
    Path file = bench.write("check.spec", spec);
    Path report = bench.file("report.json");
    return () -> {
      long startNs = System.nanoTime();
      bench
          .overhear(
              Bench.ANY_CORE,
              "",
              "check",
              trace.recording(),
              "--spec",
              file,
              "--report",
              report,
              List.of(options))
          .finish();
      double seconds = (System.nanoTime() - startNs) / 1e9;
      long events = Verdicts.read(report).require(trace.planted()).events();
      Bench.require(
          events == trace.events(), events + " events were checked, of " + trace.events());
      return seconds;
    };
  }

  private static Case withoutS1(Case trace) {
    return new Case(
        trace.recording(),
        trace.planted().stream()
            .filter(fault -> !fault.startsWith("S1"))
            .collect(Collectors.toSet()),
        trace.events());
  }
}
