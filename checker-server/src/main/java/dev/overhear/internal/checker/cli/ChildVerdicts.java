package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.report.ReportCodec;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.internal.protocol.message.Kin;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the child checkers have said of their own properties. Any thread may use it. */
final class ChildVerdicts {

  private final Ledger.Listener listener;
  private final Map<String, Word> words = new TreeMap<>();
  private final Set<String> doubted = new HashSet<>();

  /** It hears of each violation that a child lists for the first time. */
  ChildVerdicts(Ledger.Listener listener) {
    this.listener = listener;
  }

  /**
   * A child that starts again with no recording has forgotten what it found, and what it left
   * undecided.
   */
  synchronized void joined(String child, boolean forgetful) {
    Word old = words.get(child);
    if (old == null) {
      words.put(
          child,
          new Word(
              new Report(
                  0,
                  List.of(),
                  List.of(PropertyResult.blank("the properties at " + child, "child")),
                  List.of(),
                  Report.Faults.NONE),
              false));
    } else if (forgetful
        && (!old.last()
            || old.report().properties().stream()
                .anyMatch(result -> result.verdict() == Verdict.INCONCLUSIVE))) {
      doubted.add(child);
    }
  }

  synchronized void add(String child, Kin.Verdicts verdicts) {
    Report report = ReportCodec.read(verdicts.report());
    Map<String, PropertyResult> results = new LinkedHashMap<>();
    Stream.ofNullable(words.get(child))
        .flatMap(word -> word.report().properties().stream())
        .filter(old -> old.verdict() == Verdict.VIOLATED)
        .forEach(old -> results.put(old.name(), old));
    for (PropertyResult own : report.properties()) {
      PropertyResult result = own.named(own.name() + " at " + child);
      PropertyResult old = results.get(result.name());
      Set<Object> known =
          Stream.ofNullable(old)
              .flatMap(before -> before.violations().stream())
              .map(Violation::witness)
              .collect(Collectors.toSet());
      List<Violation> news =
          result.violations().stream()
              .filter(violation -> !known.contains(violation.witness()))
              .toList();
      news.forEach(
          violation -> listener.violated(result.name(), result.description(), () -> violation));
      PropertyResult merged = old == null ? result : result.after(old);
      results.put(
          result.name(),
          doubted.contains(child)
              ? merged.doubted("an earlier run of " + child + " left no verdict")
              : merged);
    }
    words.put(
        child,
        new Word(
            new Report(
                0,
                List.of(),
                List.copyOf(results.values()),
                report.notes().stream().map(note -> child + ": " + note).toList(),
                Report.Faults.NONE),
            verdicts.last()));
  }

  /** At the end, a property of a child that has not ended cannot be said to hold. */
  synchronized Report addTo(Report own, boolean ended) {
    List<PropertyResult> results = new ArrayList<>(own.properties());
    List<String> notes = new ArrayList<>(own.notes());
    words.forEach(
        (child, word) -> {
          word.report()
              .properties()
              .forEach(
                  result ->
                      results.add(
                          ended && !word.last()
                              ? result.doubted(
                                  child
                                      + " had not given its last verdicts; stop the children before"
                                      + " their parent")
                              : result));
          notes.addAll(word.report().notes());
        });
    return new Report(own.events(), own.nodes(), results, notes, own.faults());
  }
}
