package dev.overhear.internal.checker.engine;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.formula.FormulaRun;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.PropertyRun;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.property.internal.Definition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks a set of properties against one trace. */
public final class Monitor implements TraceSink {
  private static final int EVENTS_PER_MEMORY_CHECK = 1_024;

  /** A history of this size still fits in arrays. */
  private static final long MAX_BYTES = 32L << 30;

  /** Happened-before may take this fraction of the memory; the properties share the rest. */
  private static final int CAUSALITY_SHARE = 4;

  private static final String STAND_IN = "plugin";

  private record Running(PropertyRun run, Ledger ledger) {}

  private final World world = new World();
  private final List<Ledger> ledgers = new ArrayList<>();
  private final List<Running> running = new ArrayList<>();
  private final Ledger.Listener listener;
  private Audience audience = new Audience(List.of());
  private long maxBytes;
  private long timeUs = Long.MIN_VALUE;

  /** The listener hears of each violation as soon as it is proven. */
  public Monitor(long maxBytes, Ledger.Listener listener) {
    this.maxBytes = Math.min(maxBytes, MAX_BYTES);
    this.listener = listener;
  }

  /**
   * Adds a property, before the first event.
   *
   * @return the clauses that no index serves
   * @throws FormException where its formula has no meaning
   */
  public List<String> add(Definition definition) {
    Ledger ledger =
        ledger(
            definition.name(),
            definition.description(),
            definition.kind().name().toLowerCase(Locale.ROOT));
    PropertyRun run =
        definition instanceof Definition.OfFormula formula
            ? new FormulaRun(formula, world, ledger)
            : new MachineRun<>(((Definition.OfMachine) definition).machine(), world, ledger);
    running.add(new Running(run, ledger));
    regroup();
    running.stream()
        .flatMapToLong(property -> property.run().causalHorizonUs().stream())
        .max()
        .ifPresent(horizonUs -> world.trackCausality(horizonUs, maxBytes / CAUSALITY_SHARE));
    return run.scans();
  }

  /**
   * Adds a stand-in for properties that could not be had, so that the run cannot pass without them.
   */
  public void addFailed(String name, String reason) {
    ledger(name, "", STAND_IN).failed(reason);
  }

  @Override
  public void declare(String node) {
    world.declare(node);
  }

  @Override
  public void accept(TraceEntry entry) {
    if (entry instanceof TraceEvent event) {
      Occurrence occurrence = world.accept(event);
      if (!event.isLink()) {
        for (PropertyRun run : audience.of(event)) {
          run.accept(occurrence);
        }
      }
      if (occurrence.order() % EVENTS_PER_MEMORY_CHECK == 0) {
        stayWithinMemory();
      }
    } else {
      world.accept((Mark) entry);
    }
    if (world.hasNewHole()) {
      running.forEach(property -> property.run().holeOpened());
    }
  }

  @Override
  public void advance(long newTimeUs) {
    if (newTimeUs > timeUs) {
      timeUs = newTimeUs;
      world.advance(newTimeUs);
      for (Running property : running) {
        property.run().advance(newTimeUs);
      }
    }
  }

  /** An estimate of the heap that the properties use. */
  public long bytes() {
    return running.stream().mapToLong(property -> property.run().bytes()).sum();
  }

  /** The rest of the trace goes unread, so no property can be said to hold. */
  public void cutShort(String reason) {
    ledgers.forEach(ledger -> ledger.doubt(reason));
  }

  public void limitTo(long bytes) {
    maxBytes = Math.min(bytes, MAX_BYTES);
  }

  public void remove(String name) {
    running.stream()
        .filter(property -> property.ledger().name().equals(name))
        .forEach(property -> property.run().clear());
    running.removeIf(property -> property.ledger().name().equals(name));
    regroup();
    ledgers.removeIf(ledger -> ledger.name().equals(name));
  }

  /** Takes the stand-ins away. */
  public void removeFailed() {
    ledgers.removeIf(ledger -> ledger.result().kind().equals(STAND_IN));
  }

  public Map<String, Long> bytesByProperty() {
    return running.stream()
        .collect(
            Collectors.toMap(
                property -> property.ledger().name(), property -> property.run().bytes()));
  }

  /** The verdicts so far, with open deadlines left open. */
  public Report interim() {
    Map<Ledger, PropertyRun> runs =
        running.stream().collect(Collectors.toMap(Running::ledger, Running::run));
    return reportOf(
        ledgers.stream()
            .map(
                ledger ->
                    runs.containsKey(ledger)
                        ? ledger.resultAfter(requireNonNull(runs.get(ledger))::weighHoles)
                        : ledger.result())
            .toList());
  }

  /** What has been found so far, with nothing weighed, for {@link #restore}. */
  public Report findings() {
    return reportOf(ledgers.stream().map(Ledger::result).toList());
  }

  public List<List<Map<String, @Nullable Object>>> witnesses() {
    return ledgers.stream().map(Ledger::witnesses).toList();
  }

  /**
   * A monitor for the same properties has been given enough of the trace again to be where the
   * earlier one was.
   */
  public void restore(Report findings, List<List<Map<String, @Nullable Object>>> witnesses) {
    IntStream.range(0, ledgers.size())
        .forEach(i -> ledgers.get(i).restore(findings.properties().get(i), witnesses.get(i)));
  }

  /** For another thread, while this monitor's own is stuck: what is known by now. */
  public List<PropertyResult> abandon(String reason) {
    return ledgers.stream().map(ledger -> ledger.resultAfter(copy -> copy.failed(reason))).toList();
  }

  /** Its own account of the nodes, with the given verdicts. */
  public Report reportOf(List<PropertyResult> results) {
    return new Report(world.events(), world.summaries(), results, List.of(), Report.Faults.NONE);
  }

  /** Judges what is still open, and gives the verdicts. */
  public Report finish() {
    running.forEach(property -> property.run().finish());
    return reportOf(ledgers.stream().map(Ledger::result).toList());
  }

  private Ledger ledger(String name, String description, String kind) {
    Ledger ledger = new Ledger(name, description, kind, listener);
    ledgers.add(ledger);
    return ledger;
  }

  private void regroup() {
    audience = new Audience(running.stream().map(Running::run).toList());
  }

  private void stayWithinMemory() {
    while (bytes() > maxBytes - maxBytes / CAUSALITY_SHARE) {
      Running largest =
          Collections.max(running, Comparator.comparingLong(property -> property.run().bytes()));
      running.remove(largest);
      regroup();
      largest.run().clear();
      largest
          .ledger()
          .failed(
              "checking stopped after "
                  + Words.count(world.events(), "event")
                  + ", at the memory limit of "
                  + (maxBytes >> 20)
                  + " MB; bound the history with a shorter 'keep', or give the checker more heap"
                  + " (OVERHEAR_JAVA_OPTS=-Xmx...)");
    }
  }
}
