package dev.overhear.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.benchmark.workload.Fleet;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * 200 nodes in pairs, at 100,000 events a second, with a pair replaced five times a second. It
 * records, within 200 MB.
 */
final class Soak {
  private static final int PAIRS = 100;
  private static final long TICK_US = 20_000;
  private static final int EXCHANGES_PER_TICK = 500;
  private static final int TICKS_PER_CHANGE = 10;
  private static final int CHANGES_PER_KILL = 10;
  private static final int FAULT_EVERY = 500_000;
  private static final int SAMPLES = 15;
  private static final String SPEC =
      """
      keep 1s
      safety asked: each s sent answer(id) to c has some s received ask(id) from c
      liveness answered: each c sent ask(id) to s has within 5s some c received answer(id) from s
      """;

  private record Pair(Fleet.Agent client, Fleet.Agent server, List<Fleet.End> ends) {}

  private final Fleet fleet;
  private final List<Pair> pairs = new ArrayList<>();
  private final Set<String> planted = new HashSet<>();
  private long id;

  private Soak(Fleet fleet) {
    this.fleet = fleet;
  }

  static void run(Bench bench) throws IOException {
    long ticks = Long.getLong("soak.minutes", 30) * 60_000_000 / TICK_US;
    Checker checker =
        new Checker(
            bench,
            Bench.ANY_CORE,
            "-Xmx1g",
            "--spec",
            bench.write("soak.spec", SPEC),
            "--record",
            bench.file("soak.rec"),
            "--record-max-size",
            "200MB");
    CompletableFuture<Long> output =
        CompletableFuture.supplyAsync(() -> checker.child.process().inputReader().lines().count());
    try (Fleet fleet = new Fleet(checker.address, SharedKey.read(checker.key))) {
      Soak soak = new Soak(fleet);
      for (int i = 0; i < PAIRS; i++) {
        soak.pairs.add(soak.join(i));
      }
      long startUs = fleet.nowUs();
      for (long tick = 1; tick <= ticks; tick++) {
        LockSupport.parkNanos(1_000 * (startUs + tick * TICK_US - fleet.nowUs()));
        soak.tick(tick);
        if (tick % (ticks / SAMPLES) == 0) {
          Bench.print(
              "%4.0f s: %,d events, %.0f MB live heap, %.0f MB resident",
              (fleet.nowUs() - startUs) / 1e6,
              fleet.events(),
              liveMb(bench, checker),
              checker.child.residentMb());
        }
      }
      fleet.finish(fleet.nowUs());
      checker.child.process().toHandle().destroy();
      output.join();
      Verdicts verdicts = checker.stop();
      Bench.require(
          verdicts.violations().equals(soak.planted) && verdicts.events() == fleet.events(),
          "found "
              + verdicts.violations().size()
              + " violations in "
              + verdicts.events()
              + " events");
      Bench.print(
          "all %,d events were checked, and exactly the %d planted faults found",
          fleet.events(), soak.planted.size());
    }
  }

  private void tick(long tick) throws IOException {
    for (int i = 0; i < EXCHANGES_PER_TICK; i++) {
      List<Fleet.End> ends = pairs.get(i % PAIRS).ends();
      boolean unasked = ++id % FAULT_EVERY == 0 && i % PAIRS == PAIRS - 1;
      for (int side = unasked ? 1 : 0; side < 2; side++) {
        byte[] line =
            ("{\"type\":\"" + (side == 0 ? "ask" : "answer") + "\",\"id\":" + id + "}\n")
                .getBytes(UTF_8);
        fleet.report(ends.get(side), true, line, fleet.nowUs());
        fleet.report(ends.get(1 - side), false, line, fleet.nowUs());
      }
      if (unasked) {
        planted.add("asked " + id);
      }
    }
    fleet.flush(fleet.nowUs());
    if (tick % TICKS_PER_CHANGE == 0) {
      replace(tick / TICKS_PER_CHANGE);
    }
  }

  /**
   * Only clients are killed, since a server's tail would rightly leave its planted fault undecided.
   */
  private void replace(long change) throws IOException {
    int index = (int) (change * 37 % PAIRS);
    Pair old = pairs.get(index);
    for (Fleet.Agent agent : List.of(old.client(), old.server())) {
      if (agent == old.server() || change % (CHANGES_PER_KILL + 1) != 0) {
        fleet.leave(agent, fleet.nowUs());
      }
      fleet.kill(agent);
    }
    pairs.set(index, join(index));
  }

  private Pair join(int index) throws IOException {
    Fleet.Agent client = fleet.join("c" + index, "client");
    Fleet.Agent server = fleet.join("s" + index, "server");
    return new Pair(client, server, fleet.connect(client, server));
  }

  /** A histogram forces a full collection first. */
  private static double liveMb(Bench bench, Checker checker) throws IOException {
    List<String> histogram =
        bench
            .start(
                Bench.ANY_CORE,
                Map.of(),
                Path.of(Bench.JAVA).resolveSibling("jcmd"),
                checker.child.process().pid(),
                "GC.class_histogram")
            .finish();
    return Long.parseLong(histogram.get(histogram.size() - 1).replaceFirst(".* ", "")) / 1e6;
  }
}
