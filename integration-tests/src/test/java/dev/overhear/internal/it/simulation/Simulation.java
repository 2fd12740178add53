package dev.overhear.internal.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.spec.SpecLoader;
import dev.overhear.internal.checker.store.StoredTrace;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One seeded run of nodes, network and checker under trouble, judged against what truly happened.
 */
final class Simulation {
  private static final long MS = Scheduler.MS;
  private static final List<Definition> PROPERTIES =
      new SpecLoader()
          .load("simulation.spec", Workload.SPEC).stream()
              .<Definition>map(SpecLoader.Stated::property)
              .toList();

  /** Which kinds of trouble a run has, besides those of the network. */
  record Trouble(
      boolean skew,
      boolean smallRings,
      boolean pauses,
      boolean longSilences,
      boolean deaths,
      boolean restarts,
      boolean coldRestarts) {}

  /**
   * What a run came to. It is exact if nothing was lost for good, and then the recording gave the
   * true verdicts.
   */
  record Result(Report live, Report recorded, boolean exact, int restarts) {}

  private final Scheduler time;
  private final Trouble trouble;
  private final Network network;
  private final SimulatedChecker checker;
  private final Workload workload;
  private final List<SimulatedAgent> agents = new ArrayList<>();
  private boolean stateLost;
  private int restarts;

  Simulation(long seed, Path folder) throws IOException {
    time = new Scheduler(seed);
    trouble =
        new Trouble(
            time.chance(0.5),
            time.chance(0.2),
            time.chance(0.4),
            time.chance(0.2),
            time.chance(0.3),
            time.chance(0.5),
            time.chance(0.1));
    network = new Network(time);
    checker = new SimulatedChecker(time, network, PROPERTIES, folder);
    workload = new Workload(time);
  }

  Result run() throws IOException {
    IntStream.range(0, (int) time.between(2, 4)).forEach(i -> start("n" + i));
    for (int step = 0; step < 150; step++) {
      List<SimulatedAgent> ready =
          agents.stream()
              .filter(agent -> agent.running && agent.hasJoined())
              .collect(Collectors.toList());
      Collections.shuffle(ready, time.random);
      for (long burst =
              ready.size() < 2 || time.nowUs < ready.get(0).pausedUntilUs
                  ? 0
                  : time.chance(0.05) ? 20 : 1;
          burst > 0;
          burst--) {
        workload.ask(ready.get(0), ready.get(1));
      }
      if (time.chance(0.05) && !ready.isEmpty()) {
        disturb(ready.get(0));
      }
      time.runFor(time.between(0, trouble.longSilences() ? 120 * MS : 20 * MS));
    }
    network.loss = 0;
    long quietUs =
        agents.stream()
            .mapToLong(agent -> Math.max(agent.pausedUntilUs, agent.cutOffUntilUs))
            .max()
            .orElseThrow();
    time.runFor(Math.max(0, quietUs - time.nowUs) + 1_500 * MS);
    while (!checker.isUp()) {
      time.runFor(1_000 * MS);
    }
    agents.stream().filter(agent -> agent.running).forEach(SimulatedAgent::exit);
    time.runFor(1_000 * MS);
    time.runFor(agents.stream().allMatch(agent -> agent.left) ? 0 : 6_000 * MS);
    return judge(checker.stop());
  }

  private void start(String name) {
    agents.add(new SimulatedAgent(name, 20_000 + agents.size(), time, network, checker, trouble));
  }

  private void disturb(SimulatedAgent victim) throws IOException {
    long spanUs =
        trouble.longSilences() && time.chance(0.5)
            ? time.between(5_000, 7_000) * MS
            : time.between(5, 800) * MS;
    switch (time.random.nextInt(8)) {
      case 0 -> victim.pause(trouble.pauses() ? spanUs : 0);
      case 1 -> victim.cutOffUntilUs = time.nowUs + spanUs;
      case 2 -> victim.stepClock(trouble.pauses() ? spanUs : 0);
      case 3 -> start("n" + agents.size());
      case 4 -> replace(victim, time.chance(0.5) && trouble.deaths());
      default -> restartChecker(spanUs);
    }
  }

  private void replace(SimulatedAgent victim, boolean killing) {
    if (time.nowUs < victim.pausedUntilUs) {
      return;
    } else if (killing) {
      victim.kill();
    } else {
      victim.exit();
    }
    if (time.chance(0.7)) {
      time.after(
          time.between(300, 900) * MS,
          () -> {
            victim.kill();
            start(victim.name);
          });
    }
  }

  private void restartChecker(long downUs) throws IOException {
    if (!trouble.restarts() || !checker.isUp() || !time.chance(0.5)) {
      return;
    }
    restarts++;
    if (time.chance(0.3)) {
      checker.stop();
    } else {
      stateLost |= trouble.coldRestarts();
      checker.kill(trouble.coldRestarts());
    }
    time.after(downUs, checker::start);
  }

  private Result judge(Report live) {
    Monitor monitor = new Monitor(1L << 28, (property, description, violation) -> {});
    PROPERTIES.forEach(monitor::add);
    List<TraceEntry> entries = new ArrayList<>();
    try (StoredTrace trace = StoredTrace.read(List.of(checker.recording()))) {
      trace.play(TraceSink.all(List.<TraceSink>of(monitor, entries::add)), () -> false);
    }
    Report recorded = monitor.finish();
    Truth truth = new Truth(workload.exchanges, trouble.skew(), entries);
    boolean allLeft = agents.stream().allMatch(agent -> agent.left || !agent.hasJoined());
    boolean exact = allLeft && !stateLost && entries.stream().noneMatch(Simulation::isHole);
    truth.assertNeitherAlarmNorComfort(live);
    truth.assertNeitherAlarmNorComfort(recorded);
    // A recording knows which nodes will turn up late, as all do after a lost state, and is more
    // careful.
    if (!stateLost) {
      Truth.assertNoWorse(recorded, live);
    }
    assertThat(checker.announced).doesNotHaveDuplicates();
    if (allLeft
        && !stateLost
        && entries.stream()
            .noneMatch(entry -> entry instanceof TraceEvent event && event.isDeath())) {
      long messages =
          entries.stream()
              .filter(
                  entry ->
                      entry instanceof TraceEvent event && (event.isSend() || event.isReceive()))
              .count();
      assertThat(messages + recorded.nodes().stream().mapToLong(Report.Node::lost).sum())
          .as("events that were recorded, or counted as lost, under %s", trouble)
          .isEqualTo(workload.messages);
    }
    if (exact) {
      truth.assertExact(recorded, recorded.events() > live.events());
    }
    if (exact && !trouble.longSilences()) {
      truth.assertExact(live, false);
    }
    return new Result(live, recorded, exact, restarts);
  }

  private static boolean isHole(TraceEntry entry) {
    return entry instanceof Mark mark
        ? mark.cause() != Mark.Cause.END && mark.cause() != Mark.Cause.RESUMED
        : ((TraceEvent) entry).undecoded() != null;
  }
}
