package dev.overhear.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.overhear.internal.benchmark.programs.Chatter;
import dev.overhear.internal.benchmark.workload.Fleet;
import dev.overhear.internal.benchmark.workload.Polling;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** What a checker on core 1 sustains, and how soon it tells. */
final class Live {
  static final int POLLEES = 10;
  private static final int EVENTS_PER_FLUSH = 4_000;
  private static final int WARM_EVENTS = 4_000_000;

  /**
   * The run's time follows the real one, but no faster than this, so that a wait for the checker
   * misses no deadline.
   */
  private static final long MAX_STEP_US = 2;

  /**
   * Added to values, since one that is received wrong must keep its length, as on a real stream.
   */
  private static final int SAME_LENGTH = 10;

  private Live() {}

  static void throughput(Bench bench) throws IOException {
    Polling run = new Polling(2 * Offline.ROUNDS, POLLEES, 100, Offline.LATE_US);
    throughput(bench, "polling.spec", Bench.resource("polling.spec"), run, run.planted());
    run = new Polling(2 * Offline.ROUNDS, POLLEES, 100, Offline.LATE_US);
    throughput(
        bench,
        "a rule with no history",
        "safety S: each _ received _(id) has id >= 0",
        run,
        Set.of());
  }

  private static void throughput(
      Bench bench, String name, String spec, Polling run, Set<String> planted) throws IOException {
    Checker checker = new Checker(bench, 1, "", "--spec", bench.write("live.spec", spec));
    Bench.print("%s:", name);
    long events = drive(checker, run);
    Bench.require(checker.stop().require(planted).events() == events, "events are missing");
  }

  /**
   * Reports a run as fast as a checker takes it, prints the rate, and returns how many events it
   * had.
   */
  static long drive(Checker checker, Polling run) throws IOException {
    try (Fleet fleet = new Fleet(checker.address, SharedKey.read(checker.key))) {
      Fleet.Agent poller = fleet.join("p", "poller");
      List<Fleet.Agent> pollees = new ArrayList<>();
      for (int i = 0; i < POLLEES; i++) {
        pollees.add(fleet.join("r" + i, "pollee"));
      }
      Sender sender = new Sender(fleet, pollee -> fleet.connect(pollees.get(pollee), poller));
      long startNs = System.nanoTime();
      long cpuNs = checker.child.cpuNs();
      run.play(sender);
      // As many events are on their way now as at the mark.
      double warmRate = (fleet.events() - WARM_EVENTS) * 1e9 / (System.nanoTime() - sender.warmNs);
      fleet.finish(sender.timeUs);
      while (checker.metric("events_total") < fleet.events() - POLLEES - 1) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
      }
      double seconds = (System.nanoTime() - startNs) / 1e9;
      Bench.print(
          "%,.0f events/s once warm, %,.0f over all %,d; the checker used %.0f%% of its core",
          warmRate,
          fleet.events() / seconds,
          fleet.events(),
          (checker.child.cpuNs() - cpuNs) / seconds / 1e7);
      return fleet.events();
    }
  }

  /**
   * A real agent, at 50,000 events a second. The time is from just before a bad message's write to
   * the violation's line.
   */
  static void latency(Bench bench) throws IOException {
    Checker checker =
        new Checker(
            bench,
            1,
            "",
            "--violations",
            "/dev/stdout",
            "--spec",
            bench.write(
                "l.spec",
"""
keep 1s
safety S: no _ sent bad(id)
liveness L: each n sent ping(id) has within 10s some n received ping(id)
"""));
    Child host = bench.java(0, List.of(checker.agent()), "", Chatter.class, "paced");
    List<Double> millis = Collections.synchronizedList(new ArrayList<>());
    CompletableFuture<Void> reading =
        CompletableFuture.runAsync(
            () ->
                checker
                    .child
                    .process()
                    .inputReader()
                    .lines()
                    .filter(line -> line.startsWith("{"))
                    .forEach(
                        line -> {
                          long nowNs = System.nanoTime();
                          millis.add(
                              (nowNs
                                      - Long.parseLong(
                                          line.replaceFirst(".*?\"id\":(\\d+).*", "$1")))
                                  / 1e6);
                        }));
    host.ask(8_000);
    checker.settle();
    millis.clear();
    String[] done = host.ask(15_000).split(" ", -1);
    host.finish();
    checker.child.process().toHandle().destroy();
    reading.join();
    checker.stop();
    Bench.require(millis.size() == (Long.parseLong(done[0]) + 249) / 250, "violations are missing");
    Bench.print(
        "at %,.0f events/s: median %.1f ms, 99th percentile %.1f ms, of %d violations",
        4e9 * Long.parseLong(done[0]) / Long.parseLong(done[1]),
        Rounds.quantile(millis, 0.5),
        Rounds.quantile(millis, 0.99),
        millis.size());
  }

  private static final class Sender implements Polling.Sink {
    private final Fleet fleet;
    private final IntFunction<List<Fleet.End>> connect;
    private final List<Deque<List<Fleet.End>>> idle =
        Stream.<Deque<List<Fleet.End>>>generate(ArrayDeque::new).limit(POLLEES).toList();
    private final Map<Long, List<Fleet.End>> busy = new HashMap<>();
    long timeUs;
    long warmNs;

    Sender(Fleet fleet, IntFunction<List<Fleet.End>> connect) {
      this.fleet = fleet;
      this.connect = connect;
      timeUs = fleet.nowUs();
    }

    @Override
    public long accept(Polling.Step step, int round, int pollee, int value) {
      timeUs = Math.min(timeUs + MAX_STEP_US, fleet.nowUs());
      byte[] line =
          ("{\"type\":\""
                  + step.type
                  + "\",\"id\":"
                  + round
                  + ",\"value\":"
                  + (SAME_LENGTH + value)
                  + "}\n")
              .getBytes(UTF_8);
      List<Fleet.End> ends = connectionFor(step, round, pollee);
      fleet.report(ends.get(step.isAtPoller() ? 1 : 0), step.isSend(), line, timeUs);
      warmNs = fleet.events() == WARM_EVENTS ? System.nanoTime() : warmNs;
      if (fleet.events() % EVENTS_PER_FLUSH == 0) {
        try {
          fleet.flush(timeUs);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return timeUs;
    }

    /** Rounds overtake each other, so each message in flight takes a connection from a pool. */
    private List<Fleet.End> connectionFor(Polling.Step step, int round, int pollee) {
      long message = ((long) round * POLLEES + pollee) * Byte.MAX_VALUE + step.type.charAt(0);
      Deque<List<Fleet.End>> pool = idle.get(pollee);
      List<Fleet.End> ends =
          step.isSend()
              ? Objects.requireNonNullElseGet(pool.poll(), () -> connect.apply(pollee))
              : requireNonNull(busy.remove(message));
      if (step.isSend()) {
        busy.put(message, ends);
      } else {
        pool.push(ends);
      }
      return ends;
    }
  }
}
