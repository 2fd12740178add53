package dev.overhear.internal.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Which ids truly break which property, worked out from the workload alone. */
final class Truth {
  private final List<Workload.Exchange> exchanges;

  /**
   * A deadline that is missed or met by less than the error between two clocks may go either way.
   */
  private final long marginUs;

  private final Set<String> recorded;

  Truth(List<Workload.Exchange> exchanges, boolean skewed, List<TraceEntry> entries) {
    this.exchanges = exchanges;
    marginUs = skewed ? 4 * Network.MAX_DELAY_US : 10;
    recorded =
        entries.stream()
            .filter(TraceEvent.class::isInstance)
            .map(TraceEvent.class::cast)
            .map(event -> event.kind() + " " + event.type() + event.fields().get("id"))
            .collect(Collectors.toSet());
  }

  /**
   * A node's tail may hide a trigger under a verdict of holds, so only triggers that were recorded
   * speak against one.
   */
  void assertNeitherAlarmNorComfort(Report report) {
    for (PropertyResult property : report.properties()) {
      Set<Long> possible = breaking(property.name(), -marginUs);
      assertThat(property.violations())
          .filteredOn(violation -> !possible.contains(violation.witness().get("id")))
          .as("the false alarms of %s", property.name())
          .isEmpty();
      boolean tails = property.notes().stream().anyMatch(note -> note.contains("died"));
      if (property.verdict() == Verdict.HOLDS) {
        assertThat(breaking(property.name(), marginUs))
            .as("what %s has missed", property.name())
            .filteredOn(
                id ->
                    !tails
                        || (recorded.contains(triggerOf(property.name()) + id)
                            && !property.name().equals("once")))
            .isEmpty();
      }
    }
  }

  /**
   * A receive that was checked before its send had come stays unpaired, and may leave a {@code
   * before} undecided.
   */
  void assertExact(Report report, boolean eventsCameLate) {
    for (PropertyResult property : report.properties()) {
      assertThat(breaking(property.name(), marginUs))
          .filteredOn(id -> !idsOf(property).contains(id))
          .as("what %s has missed: %s", property.name(), property.reasons())
          .isEmpty();
      assertThat(property.reasons())
          .as("the doubts of %s", property.name())
          .filteredOn(
              reason ->
                  !(eventsCameLate && reason.contains("could not be paired"))
                      && property.verdict() != Verdict.UNEXERCISED)
          .isEmpty();
    }
  }

  static void assertNoWorse(Report recorded, Report live) {
    for (int i = 0; i < live.properties().size(); i++) {
      PropertyResult stored = recorded.properties().get(i);
      assertThat(idsOf(live.properties().get(i)))
          .filteredOn(id -> !idsOf(stored).contains(id))
          .as("what the recording's %s has missed: %s", stored.name(), stored.reasons())
          .isEmpty();
      if (live.properties().get(i).verdict() == Verdict.HOLDS) {
        assertThat(stored.verdict())
            .as("the recording's %s: %s", stored.name(), stored.reasons())
            .isEqualTo(Verdict.HOLDS);
      }
    }
  }

  private Set<Long> breaking(String property, long slackUs) {
    Predicate<Workload.Exchange> breaks =
        switch (property) {
          case "asked" -> exchange -> exchange.answersSent > 0 && !exchange.heard;
          case "once" -> exchange -> exchange.answersReceived > 1;
          case "answered" ->
              exchange ->
                  exchange.askedUs >= 0
                      && exchange.answeredUs - exchange.askedUs > Workload.BOUND_US + slackUs;
          case "delivered" -> exchange -> exchange.askedUs >= 0 && !exchange.heard;
          default -> exchange -> false;
        };
    return exchanges.stream()
        .filter(breaks)
        .map(exchange -> exchange.id)
        .collect(Collectors.toSet());
  }

  private static String triggerOf(String property) {
    return property.equals("asked") ? "SENT answer" : "SENT ask";
  }

  private static Set<Long> idsOf(PropertyResult property) {
    return property.violations().stream()
        .map(violation -> (Long) violation.witness().get("id"))
        .collect(Collectors.toSet());
  }
}
