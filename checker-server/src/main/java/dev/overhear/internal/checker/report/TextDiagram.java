package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.Event;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A violation as a small space-time diagram: a column for each node, and a line for each event. */
final class TextDiagram {
  private static final int MAX_COLUMNS = 6;
  private static final int MIN_WIDTH = 5;
  private static final int MAX_WIDTH = 12;
  private static final int TIME_WIDTH = 17;

  private final Violation violation;
  private final List<TraceEvent> events;
  private final List<String> nodes;
  private final int width;
  private final long startUs;

  TextDiagram(Violation violation) {
    this.violation = violation;
    events =
        Stream.concat(violation.events().stream(), violation.faults().stream())
            .distinct()
            .sorted(Comparator.comparingLong(TraceEvent::clock))
            .toList();
    nodes =
        Stream.of(
                violation.events().stream(),
                violation.missing().stream().map(Violation.Missing::asEvent),
                violation.faults().stream())
            .flatMap(some -> some)
            .flatMap(event -> Stream.of(event.node(), event.peer()))
            .filter(Objects::nonNull)
            .distinct()
            .limit(MAX_COLUMNS)
            .toList();
    width =
        Math.min(
            MAX_WIDTH,
            Math.max(
                MIN_WIDTH,
                2
                    + nodes.stream()
                        .mapToInt(node -> Words.printable(node).length())
                        .max()
                        .orElse(0)));
    Long deadline = violation.deadline();
    startUs =
        violation.events().stream()
            .mapToLong(TraceEvent::time)
            .min()
            .orElse(deadline == null ? 0 : deadline);
  }

  List<Wording.Line> lines() {
    List<Wording.Line> lines = new ArrayList<>();
    for (TraceEvent event : events) {
      boolean fault = event.kind() == Event.Kind.FAULT;
      String seq = event.seq() == TraceEvent.NO_SEQ ? "" : "  (seq " + event.seq() + ")";
      lines.add(
          new Wording.Line(
              fault ? Wording.Tone.FAULT : Wording.Tone.PLAIN,
              time(event.time())
                  + lanes(event, fault ? 'x' : 'o', fault ? '~' : '-')
                  + Words.event(event)
                  + seq));
    }
    Long deadline = violation.deadline();
    int dueAt =
        deadline != null || violation.atEnd() ? lines.size() : Math.max(0, lines.size() - 1);
    lines.addAll(
        dueAt,
        violation.missing().stream()
            .map(Violation.Missing::asEvent)
            .map(
                event ->
                    new Wording.Line(
                        Wording.Tone.BAD,
                        " ".repeat(TIME_WIDTH)
                            + lanes(event, '?', '.')
                            + "missing: "
                            + Words.event(event)))
            .toList());
    if (deadline != null && !nodes.isEmpty()) {
      lines.add(
          new Wording.Line(
              Wording.Tone.BAD,
              time(deadline) + "=".repeat(width * nodes.size() - 2) + "  deadline"));
    }
    if (!nodes.isEmpty()) {
      String names =
          nodes.stream()
              .map(
                  node ->
                      String.format("%-" + width + "." + (width - 1) + "s", Words.printable(node)))
              .collect(Collectors.joining());
      lines.add(0, new Wording.Line(" ".repeat(TIME_WIDTH) + names.stripTrailing()));
    }
    return lines;
  }

  private String time(long timeUs) {
    return String.format(Locale.ROOT, "  %+10.3f ms  ", (timeUs - startUs) / 1_000.0);
  }

  private String lanes(TraceEvent event, char marker, char shaft) {
    char[] cells = ("|" + " ".repeat(width - 1)).repeat(nodes.size()).toCharArray();
    int own = width * nodes.indexOf(event.node());
    int peer = event.peer() == null ? -1 : width * nodes.indexOf(event.peer());
    if (own >= 0 && peer >= 0 && own != peer) {
      Arrays.fill(cells, Math.min(own, peer) + 1, Math.max(own, peer), shaft);
      int from = event.isReceive() ? peer : own;
      int to = event.isReceive() ? own : peer;
      cells[to + (from < to ? -1 : 1)] = from < to ? '>' : '<';
    }
    if (own >= 0) {
      cells[own] = marker;
    }
    return new String(cells);
  }
}
