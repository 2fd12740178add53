package dev.overhear.internal.checker.panel;

import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.plugin.PluginThread;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** All the properties of a run. They can be replaced while it goes on. */
public final class Panel implements TraceSink {
  private static final int MAX_RETIRED = 100;

  private record Seated(Definition definition, Seat seat) {}

  private final long maxBytes;
  private final Ledger.Listener listener;
  private final Consumer<String> notices;

  /** It stays from the start, with or without properties, and so knows all about the nodes. */
  private final Seat first;

  private final Deque<PropertyResult> retired = new ArrayDeque<>();
  private Map<String, Seated> seated = new LinkedHashMap<>();
  private List<Seat> seats;

  public Panel(long maxBytes, Ledger.Listener listener, Consumer<String> notices) {
    this.maxBytes = maxBytes;
    this.listener = listener;
    this.notices = notices;
    first = new Seat(new Monitor(maxBytes, listener));
    seats = List.of(first);
  }

  /**
   * Sets the properties, before the first event. Each must have been compiled once without an
   * error.
   */
  public void start(List<Definition> definitions, Map<String, String> failures) {
    seat(definitions, first);
    failures.forEach(first.monitor::addFailed);
  }

  /**
   * Keeps the properties that have not changed, and checks the others on the history first.
   *
   * @return what has changed, in words
   */
  public List<String> replace(List<Definition> definitions, Consumer<TraceSink> history) {
    Map<String, Seated> before = seated;
    List<Seat> oldSeats = seats;
    List<String> changes = new ArrayList<>();
    for (Seated old : before.values()) {
      if (!definitions.contains(old.definition())) {
        boolean replaced =
            definitions.stream().anyMatch(other -> other.name().equals(old.definition().name()));
        changes.add((replaced ? "replaced " : "removed ") + old.definition().name());
        retire(old, replaced);
      }
    }
    first.monitor.removeFailed();
    seat(definitions, new Seat(new Monitor(maxBytes, listener)));
    seated.keySet().stream()
        .filter(name -> !before.containsKey(name))
        .forEach(name -> changes.add("added " + name));
    List<Seat> added = seats.stream().filter(seat -> !oldSeats.contains(seat)).toList();
    if (!added.isEmpty()) {
      history.accept(TraceSink.all(added));
    }
    return changes;
  }

  @Override
  public void declare(String node) {
    seats.forEach(seat -> seat.declare(node));
  }

  @Override
  public void accept(TraceEntry entry) {
    for (int i = 0; i < seats.size(); i++) {
      seats.get(i).accept(entry);
    }
  }

  @Override
  public void advance(long timeUs) {
    for (int i = 0; i < seats.size(); i++) {
      seats.get(i).advance(timeUs);
    }
  }

  /** An estimate of the heap that each property uses. */
  public Map<String, Long> bytes() {
    Map<String, Long> bytes = new LinkedHashMap<>();
    seats.forEach(seat -> bytes.putAll(seat.bytes()));
    return bytes;
  }

  /** The rest of the trace goes unread, so no property can be said to hold. */
  public void cutShort(String reason) {
    seats.forEach(seat -> seat.monitor.cutShort(reason));
  }

  /** The verdicts so far; or at the end, with all that is open judged. */
  public Report report(boolean ended) {
    List<String> order = List.copyOf(seated.keySet());
    List<PropertyResult> results = new ArrayList<>();
    seats.forEach(seat -> results.addAll(seat.results(ended)));
    results.sort(Comparator.comparingInt(result -> order.indexOf(result.name())));
    results.addAll(retired);
    return first.monitor.reportOf(results);
  }

  private void seat(List<Definition> definitions, Seat shared) {
    Map<String, Seated> next = new LinkedHashMap<>();
    for (Definition definition : definitions) {
      Seated place = seated.get(definition.name());
      if (place == null || !place.definition().equals(definition)) {
        place =
            new Seated(definition, callsPlugin(definition) ? isolate(definition.name()) : shared);
        place.seat().monitor.add(definition);
      }
      next.put(definition.name(), place);
    }
    seated = next;
    seats =
        Stream.concat(Stream.of(first), next.values().stream().map(Seated::seat))
            .distinct()
            .toList();
    for (Seat seat : seats) {
      long count = next.values().stream().filter(place -> place.seat() == seat).count();
      seat.monitor.limitTo(maxBytes / Math.max(1, next.size()) * count);
    }
  }

  private Seat isolate(String name) {
    PluginThread thread = new PluginThread();
    Ledger.Listener unlessCutOff =
        (property, description, violation) -> {
          if (thread.hang() == null) {
            listener.violated(property, description, violation);
          }
        };
    return new IsolatedSeat(new Monitor(maxBytes, unlessCutOff), name, thread, notices);
  }

  /** What a property has found stays in the report. */
  private void retire(Seated old, boolean replaced) {
    String name = old.definition().name();
    old.seat().results(false).stream()
        .filter(result -> result.name().equals(name) && result.verdict() == Verdict.VIOLATED)
        .forEach(
            result -> {
              String label = name + (replaced ? " (replaced)" : " (removed)");
              long namesakes =
                  retired.stream().filter(other -> other.name().startsWith(label)).count();
              retired.add(result.named(namesakes == 0 ? label : label + " " + (namesakes + 1)));
            });
    if (retired.size() > MAX_RETIRED) {
      retired.remove();
    }
    if (!(old.seat() instanceof IsolatedSeat)) {
      old.seat().monitor.remove(name);
    }
  }

  private static boolean callsPlugin(Definition definition) {
    return !(definition instanceof Definition.OfFormula formula)
        || Forms.walk(formula.formula()).anyMatch(Expr.Custom.class::isInstance);
  }
}
