package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Ledger;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.internal.checker.verdict.Violation;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints violations as they are found, and the verdicts at the end. */
public final class Terminal implements Ledger.Listener {
  private static final int PRINTED_PER_PROPERTY = 20;

  private final PrintWriter out;
  private final Map<String, Integer> printed = new HashMap<>();

  public Terminal(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void violated(String property, String description, Violation violation) {
    int count = printed.merge(property, 1, Integer::sum);
    if (count > PRINTED_PER_PROPERTY) {
      if (count == PRINTED_PER_PROPERTY + 1) {
        print(List.of(property + " has more violations; --report FILE.json lists them", ""));
      }
      return;
    }
    List<String> lines = new ArrayList<>();
    lines.add("VIOLATED " + property + (description.isEmpty() ? "" : ": " + description));
    lines.add("  " + violation.message());
    if (!violation.witness().isEmpty()) {
      lines.add(
          violation.witness().entrySet().stream()
              .map(entry -> entry.getKey() + " = " + Words.value(entry.getValue()))
              .collect(Collectors.joining(", ", "  witness: ", "")));
    }
    long startUs = violation.events().stream().mapToLong(TraceEvent::time).min().orElse(0);
    for (TraceEvent event :
        Stream.concat(violation.events().stream(), violation.faults().stream())
            .distinct()
            .sorted(Comparator.comparingLong(TraceEvent::clock))
            .toList()) {
      String seq = event.seq() == TraceEvent.NO_SEQ ? "" : "  (seq " + event.seq() + ")";
      lines.add(
          String.format(
              Locale.ROOT,
              "  %+10.3f ms  %s%s",
              (event.time() - startUs) / 1_000.0,
              Words.event(event),
              seq));
    }
    lines.add("");
    print(lines);
  }

  public void summarize(Report report) {
    List<String> shared = notesOfAll(report.properties());
    List<String> lines = new ArrayList<>();
    int width =
        report.properties().stream().mapToInt(property -> property.name().length()).max().orElse(1);
    for (PropertyResult property : report.properties()) {
      String violations =
          property.violationCount() == 0
              ? ""
              : ", " + Words.count(property.violationCount(), "violation");
      lines.add(
          String.format(
              "%-" + width + "s  %-12s  %s%s",
              property.name(),
              property.verdict().word(),
              Words.count(property.checks(), "check"),
              violations));
      property
          .reasons()
          .forEach(
              reason ->
                  lines.add(
                      "    "
                          + (property.verdict() == Verdict.VIOLATED ? "undecided: " : "")
                          + reason));
      property.notes().stream()
          .filter(note -> !shared.contains(note))
          .forEach(note -> lines.add("    note: " + note));
    }
    shared.forEach(note -> lines.add("note: " + note));
    for (Report.Node node : report.nodes()) {
      if (node.lost() > 0) {
        lines.add("note: " + node.name() + " lost " + Words.count(node.lost(), "event"));
      }
      if (node.undecoded() > 0) {
        lines.add(
            "note: "
                + Words.count(node.undecoded(), "message")
                + " of "
                + node.name()
                + " did not decode");
      }
    }
    report.notes().forEach(note -> lines.add("note: " + note));
    if (!report.faults().rules().isEmpty()) {
      lines.add(
          Words.count(report.faults().fired(), "fault")
              + " injected, with the seed "
              + report.faults().seed());
    }
    String verdict =
        report.properties().isEmpty()
            ? "no properties were given"
            : "verdict: " + report.verdict().word();
    lines.add(
        verdict
            + " ("
            + Words.count(report.events(), "event")
            + " from "
            + Words.count(report.nodes().size(), "node")
            + ")");
    print(lines);
  }

  private static List<String> notesOfAll(List<PropertyResult> properties) {
    return properties.size() < 2
        ? List.of()
        : properties.get(0).notes().stream()
            .filter(note -> properties.stream().allMatch(other -> other.notes().contains(note)))
            .toList();
  }

  // In one write, since the observed programs may share the terminal.
  private void print(List<String> lines) {
    out.print(
        lines.stream().map(line -> Words.printable(line) + "\n").collect(Collectors.joining()));
    out.flush();
  }
}
