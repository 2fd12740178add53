package dev.overhear.internal.checker.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.cli.JobResults;
import dev.overhear.internal.checker.cli.PropertyFiles;
import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.lane.Job;
import dev.overhear.internal.checker.lane.Lane;
import dev.overhear.internal.checker.lane.Layout;
import dev.overhear.internal.checker.lane.Splitter;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.checker.relay.Needs;
import dev.overhear.internal.checker.relay.Packer;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.relay.Sieve;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;

/** A parent and the lanes of a job against one checker, on random formulas and traces. */
class SharedCheckingTest {
  private static final long ROOM = 1L << 30;
  private static final PropertyFiles NO_FILES =
      new PropertyFiles(List.of(), List.of(), new TreeMap<>());
  private static final Ledger.Listener DEAF = (property, description, violation) -> {};

  private record Case(
      String spec, List<Definition> properties, List<TraceEntry> trace, Random random) {}

  @Property(tries = 500, seed = "4", shrinking = ShrinkingMode.OFF)
  void aParentFindsTheSameInWhatTwoChildrenPassOn(@ForAll("seeds") long seed) {
    Case given = caseOf(seed);
    Monitor parent = monitorOf(given);
    Sequencer sequencer = new Sequencer(Config.DEFAULT, parent, ROOM);
    Map<String, Sieve> sieves = new HashMap<>();

    for (Parcel parcel : parcelsOf(given)) {
      sequencer
          .relays()
          .accept(
              sieves
                  .computeIfAbsent(
                      parcel.source(), source -> new Sieve(Needs.of(given.properties())))
                  .sift(parcel));
      sequencer.release(parcel.span().floorUs());
    }
    sequencer.finish(given.trace().stream().mapToLong(TraceEntry::time).max().orElseThrow());

    assertSame(parent.finish().withEvents(sequencer.relays().events()), given);
  }

  @Property(tries = 500, seed = "5", shrinking = ShrinkingMode.OFF)
  void lanesFindTheSameThoughTheyAreRestoredAndParcelsComeTwice(@ForAll("seeds") long seed)
      throws IOException {
    Case given = caseOf(seed);
    Job job = new Job(NO_FILES, 3, null);
    Layout layout = new Layout(new PropertyFiles.Loaded(given.properties(), Map.of()), 3);
    JobResults results = new JobResults(DEAF);
    IntFunction<Lane> fresh = index -> new Lane(job, layout, index, ROOM, results::accept);
    List<Lane> lanes = new ArrayList<>(IntStream.range(0, layout.lanes()).mapToObj(fresh).toList());
    List<Parcel> parcels = parcelsOf(given);
    int restartAt = given.random().nextInt(parcels.size());
    parcels.addAll(
        restartAt, List.copyOf(parcels.subList(given.random().nextInt(restartAt + 1), restartAt)));
    int failAt = given.random().nextInt(parcels.size());

    Splitter splitter = new Splitter(layout);
    for (int i = 0; i < parcels.size(); i++) {
      splitter = i == failAt ? new Splitter(layout) : splitter;
      List<Parcel> parts = splitter.split(parcels.get(i));
      for (int index = 0; index < lanes.size(); index++) {
        if (i == failAt) {
          byte[] saved = lanes.set(index, fresh.apply(index)).save();
          lanes.get(index).restore(saved);
        }
        lanes.get(index).accept(parts.get(index).encode());
        lanes.get(index).watermark(parcels.get(i).span().floorUs() - 1, 0);
      }
    }
    lanes.forEach(Lane::finish);

    assertSame(results.report(), given);
    Statistics.collect(layout.lanes() > 1 && results.report().verdict() == Verdict.VIOLATED);
    Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 10));
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  /** As in a live run, the nodes start first, and no clock is behind its time. */
  private static Case caseOf(long seed) {
    Random random = new Random(seed);
    boolean triggered = random.nextInt(4) > 0;
    String spec =
        triggered ? new RandomSpecs(random).triggered() : new RandomSpecs(random).triggerless();
    List<TraceEvent> events = new ArrayList<>();
    Set<String> started = new HashSet<>();
    RandomTraces.next(random, false)
        .forEach(
            event ->
                events.add(started.add(event.node()) ? started.size() - 1 : events.size(), event));
    List<TraceEvent> live = new ArrayList<>();
    long clock = 0;
    for (TraceEvent event : events) {
      long timeUs = live.size() < started.size() ? 0 : event.time();
      clock = Math.max(clock + 1, timeUs);
      if (event.type() == null || random.nextInt(60) > 0 || live.size() < started.size()) {
        live.add(event.at(event.seq(), clock, timeUs, event.message()));
      }
    }
    List<TraceEntry> trace = new ArrayList<>();
    Story.play(live, trace::add);
    return new Case(spec, Story.parse(spec), trace, random);
  }

  /** The node "a" has a checker of its own. */
  private static List<Parcel> parcelsOf(Case given) {
    List<Parcel> parcels = new ArrayList<>();
    List<Packer> packers =
        Stream.of("one", "two")
            .map(name -> new Packer(name, 0, (parcel, events) -> parcels.add(parcel)))
            .toList();
    packers.forEach(packer -> packer.advance(-1));
    List<TraceEntry> trace = given.trace();
    for (int i = 0; i < trace.size(); i++) {
      packers.get(trace.get(i).node().equals("a") ? 0 : 1).accept(trace.get(i));
      long floorUs =
          trace.stream()
              .skip(Math.min(i + 1, trace.size() - 1))
              .mapToLong(TraceEntry::time)
              .min()
              .orElseThrow();
      if (i == trace.size() - 1 || (i > 1 && given.random().nextInt(3) == 0)) {
        packers.forEach(packer -> packer.advance(floorUs));
      }
    }
    packers.forEach(Packer::finish);
    return parcels;
  }

  private static Monitor monitorOf(Case given) {
    Monitor monitor = new Monitor(ROOM, DEAF);
    given.properties().forEach(monitor::add);
    return monitor;
  }

  private static void assertSame(Report shared, Case given) {
    Monitor single = monitorOf(given);
    given.trace().forEach(entry -> single.declare(entry.node()));
    given.trace().forEach(single::accept);
    single.advance(given.trace().stream().mapToLong(TraceEntry::time).max().orElseThrow());
    Report expected = single.finish();

    assertThat(essenceOf(shared))
        .as(
            "%s%n%s%n%s",
            given.spec(),
            shared.properties(),
            given.trace().stream()
                .map(
                    entry ->
                        entry.time()
                            + " "
                            + (entry instanceof TraceEvent event ? Words.event(event) : entry))
                .toList())
        .isEqualTo(essenceOf(expected));
  }

  private static List<Object> essenceOf(Report report) {
    PropertyResult result = report.properties().get(0);
    return List.of(
        report.nodes(),
        result.verdict(),
        result.violations().stream().map(Violation::witness).collect(Collectors.toSet()));
  }
}
