package dev.overhear.internal.benchmark;

import dev.overhear.internal.benchmark.programs.CepPolling;
import dev.overhear.internal.benchmark.workload.Polling;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** What the parts of a fleet sustain. */
final class Scaling {
  private Scaling() {}

  /** Both are whole processes, with the start of their clusters. */
  static void againstCep(Bench bench) throws IOException {
    Path csv = bench.file("polling.csv");
    Offline.Case polling;
    try (Writer table = Files.newBufferedWriter(csv)) {
      polling = Offline.polling(bench, 10, 100, Offline.LATE_US, table);
    }
    Rounds.Trial cep =
        () -> {
          long startNs = System.nanoTime();
          List<String> lines =
              bench
                  .java(
                      Bench.ANY_CORE,
                      List.of("-XX:+UseParallelGC"),
                      ".*",
                      CepPolling.class,
                      csv,
                      Files.createDirectory(bench.file("cep")))
                  .finish();
          Bench.require(
              Set.copyOf(lines).equals(polling.planted()), "Flink CEP found " + Set.copyOf(lines));
          return (System.nanoTime() - startNs) / 1e9;
        };
    Rounds rounds =
        new Rounds(
            Map.of(
                "cep",
                cep,
                "overhear",
                Offline.check(
                    bench,
                    polling,
                    Bench.resource("polling.spec"),
                    "--engine",
                    "flink",
                    "--parallelism",
                    1)),
            0,
            3);
    Bench.print(
        "on one slot: Overhear %,.0f events/s, Flink CEP %,.0f; Overhear's speed is %s of its",
        polling.events() / rounds.median("overhear"),
        polling.events() / rounds.median("cep"),
        rounds.ratio("cep", "overhear"));
  }

  /**
   * A child with no properties on core 1, whose parent checks them on core 0, beside the simulated
   * agents.
   */
  static void collector(Bench bench) throws IOException {
    Checker parent =
        new Checker(
            bench, 0, "", "--spec", bench.write("polling.spec", Bench.resource("polling.spec")));
    Checker child =
        new Checker(
            bench,
            1,
            "-Xmx5g",
            parent.key,
            List.of(
                "--parent",
                "127.0.0.1:" + parent.address.getPort(),
                "--name",
                "collector",
                "--buffer",
                "1GB"));
    Polling run = new Polling(2 * Offline.ROUNDS, Live.POLLEES, 100, Offline.LATE_US);
    long events = Live.drive(child, run);
    // The parent shares its core, and so falls behind.
    while (parent.metric("events_total") < events) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    }
    double cpuSeconds = child.child.cpuNs() / 1e9;
    child.stop();
    Bench.print(
        "for each second of CPU: the collector %,.0f events, its parent %,.0f",
        events / cpuSeconds, events / (parent.child.cpuNs() / 1e9));
    Bench.require(parent.stop().require(run.planted()).events() == events, "events are missing");
  }
}
