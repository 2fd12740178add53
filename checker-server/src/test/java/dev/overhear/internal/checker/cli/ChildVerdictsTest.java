package dev.overhear.internal.checker.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.engine.Story;
import dev.overhear.internal.checker.report.ReportCodec;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.internal.protocol.message.Kin;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChildVerdictsTest {
  private static final String SPEC = "safety S: each n did x(v) has v > 0";
  private static final Report NOTHING =
      new Report(0, List.of(), List.of(), List.of(), Report.Faults.NONE);

  private final ChildVerdicts children =
      new ChildVerdicts((property, description, violation) -> {});

  @ParameterizedTest
  @CsvSource({
    "n did x(v: 1), true, true, HOLDS",
    "n did x(v: 1), false, true, INCONCLUSIVE",
    "n did x(v: 1), false, false, HOLDS",
    "n lost; n did x(v: 1), true, true, INCONCLUSIVE",
    "n did x(v: 0), false, true, VIOLATED"
  })
  void aChildThatStartsAgainCannotClearWhatItHasForgotten(
      String firstRun, boolean ended, boolean forgetful, Verdict expected) {
    children.joined("c", true);
    tell(firstRun, ended);
    children.joined("c", forgetful);
    tell("n did x(v: 2)", true);

    assertThat(children.addTo(NOTHING, true).properties())
        .extracting(PropertyResult::verdict)
        .containsExactly(expected);
  }

  private void tell(String events, boolean last) {
    Report report = Story.check(SPEC, "n started r; " + events + "; all stopped");
    children.add("c", new Kin.Verdicts(last, ReportCodec.write(report, Integer.MAX_VALUE)));
  }
}
