package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.internal.checker.verdict.Violation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts violations and verdicts into lines, for the terminal and for reports. */
public final class Wording {
  /** What a line is about, where that deserves a colour. */
  public enum Tone {
    PLAIN,
    GOOD,
    BAD,
    DOUBTFUL,
    FAULT
  }

  /** Its text is safe to print, whatever the messages held. */
  public record Line(Tone tone, String text) {
    public Line {
      text = Words.printable(text);
    }

    Line(String text) {
      this(Tone.PLAIN, text);
    }
  }

  private Wording() {}

  public static String plain(List<Line> lines) {
    return lines.stream().map(line -> line.text() + "\n").collect(Collectors.joining());
  }

  public static List<Line> violation(String property, String description, Violation violation) {
    List<Line> lines = new ArrayList<>();
    lines.add(
        new Line(
            Tone.BAD, "VIOLATED " + property + (description.isEmpty() ? "" : ": " + description)));
    lines.add(new Line("  " + violation.message()));
    if (!violation.witness().isEmpty()) {
      lines.add(new Line("  witness: " + Words.witness(violation.witness())));
    }
    lines.addAll(new TextDiagram(violation).lines());
    return lines;
  }

  public static List<Line> summary(Report report) {
    List<String> shared = notesOfAll(report.properties());
    List<Line> lines = new ArrayList<>();
    int width =
        report.properties().stream().mapToInt(property -> property.name().length()).max().orElse(1);
    for (PropertyResult property : report.properties()) {
      String violations =
          property.violationCount() == 0
              ? ""
              : ", " + Words.count(property.violationCount(), "violation");
      lines.add(
          new Line(
              toneOf(property.verdict()),
              String.format(
                  "%-" + width + "s  %-12s  %s%s",
                  property.name(),
                  property.verdict().word(),
                  Words.count(property.checks(), "check"),
                  violations)));
      property
          .reasons()
          .forEach(
              reason ->
                  lines.add(
                      new Line(
                          "    "
                              + (property.verdict() == Verdict.VIOLATED ? "undecided: " : "")
                              + reason)));
      property.notes().stream()
          .filter(note -> !shared.contains(note))
          .forEach(note -> lines.add(new Line("    note: " + note)));
    }
    Stream.of(
            shared.stream(),
            report.nodes().stream().flatMap(Wording::notesOf),
            report.notes().stream())
        .flatMap(notes -> notes)
        .forEach(note -> lines.add(new Line("note: " + note)));
    if (!report.faults().rules().isEmpty()) {
      lines.add(
          new Line(
              Tone.FAULT,
              Words.count(report.faults().fired(), "fault")
                  + " injected, with the seed "
                  + report.faults().seed()));
    }
    String verdict =
        report.properties().isEmpty()
            ? "no properties were given"
            : "verdict: " + report.verdict().word();
    lines.add(
        new Line(
            report.properties().isEmpty() ? Tone.PLAIN : toneOf(report.verdict()),
            verdict
                + " ("
                + Words.count(report.events(), "event")
                + " from "
                + Words.count(report.nodes().size(), "node")
                + ")"));
    return lines;
  }

  private static Stream<String> notesOf(Report.Node node) {
    return Stream.of(
            node.lost() == 0 ? null : node.name() + " lost " + Words.count(node.lost(), "event"),
            node.undecoded() == 0
                ? null
                : Words.count(node.undecoded(), "message")
                    + " of "
                    + node.name()
                    + " did not decode")
        .filter(Objects::nonNull);
  }

  private static Tone toneOf(Verdict verdict) {
    return switch (verdict) {
      case HOLDS -> Tone.GOOD;
      case VIOLATED -> Tone.BAD;
      case INCONCLUSIVE, UNEXERCISED -> Tone.DOUBTFUL;
    };
  }

  private static List<String> notesOfAll(List<PropertyResult> properties) {
    return properties.size() < 2
        ? List.of()
        : properties.get(0).notes().stream()
            .filter(note -> properties.stream().allMatch(other -> other.notes().contains(note)))
            .toList();
  }
}
