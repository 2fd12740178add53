package dev.overhear.internal.checker.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.property.Event;
import dev.overhear.property.Machine;
import dev.overhear.property.Property;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MachineTest {
  /** A lock must be released within 10 ms, and not be taken while it is held. */
  private static final class Locks implements Machine<Boolean> {
    @Override
    public Object key(Event event) {
      return event.fields().get("lock");
    }

    @Override
    public Boolean start() {
      return false;
    }

    @Override
    public Boolean onEvent(Boolean held, Event event, Step step) {
      switch (event.type()) {
        case "take" -> step.setTimer("release", Duration.ofMillis(10));
        case "smash" -> step.provenViolated("smashed");
        case "release" -> step.cancelTimer("release");
        default -> throw new IllegalStateException("what is " + event.type() + "?");
      }
      if (held && event.type().equals("take")) {
        step.violated("taken twice");
      }
      return event.type().equals("take") ? Boolean.TRUE : null;
    }

    @Override
    public Boolean onTimer(Boolean held, String timer, Step step) {
      step.violated("no " + timer);
      return null;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a did take(lock: 1); a did take(lock: 2); 10ms a did release(lock: 1); a did release(lock:"
            + " 2) | HOLDS |",
        "a did take(lock: 1); a did take(lock: 1); a did release(lock: 1) | VIOLATED | {key=1}"
            + " taken twice",
        "a did take(lock: 1); 11ms a did release(lock: 1) | VIOLATED | {key=1} no release",
        "a did take(lock: 1); all stopped | VIOLATED | {key=1} no release",
        "a did take(lock: 1); 15ms b did take(lock: 1); 5ms a did release(lock: 1); 16ms b did"
            + " release(lock: 1) | HOLDS |",
        "a did take(lock: 1) | INCONCLUSIVE |",
        "a did take(lock: 1); a lost; a did take(lock: 1); a did release(lock: 1) | INCONCLUSIVE |",
        "a started; a lost; a did smash(lock: 1) | VIOLATED | {key=1} smashed",
        "a did polish(lock: 1); a did smash(lock: 1) | INCONCLUSIVE |",
        "a did take() | UNEXERCISED |"
      })
  void judges(String story, Verdict verdict, String violation) {
    PropertyResult result =
        Story.check(
                List.of(Property.machine("locks", "", new Locks()).internalForm()), Story.of(story))
            .properties()
            .get(0);

    assertThat(result.verdict()).isEqualTo(verdict);
    assertThat(result.violations())
        .extracting(found -> found.witness() + " " + found.message())
        .isEqualTo(Stream.ofNullable(violation).toList());
  }
}
