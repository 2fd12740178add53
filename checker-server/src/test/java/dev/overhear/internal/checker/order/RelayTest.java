package dev.overhear.internal.checker.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.engine.Story;
import dev.overhear.internal.checker.relay.Outbox;
import dev.overhear.internal.checker.relay.Packer;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.trace.Crossing;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Presence;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.property.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Parcels that are missed, late, or carry messages between checkers. */
class RelayTest {
  private static final String SPEC =
      "safety S: each b received m(id) from a as r has some a sent m(id) to b as s where s before"
          + " r";
  private static final long SECOND = 1_000_000;

  private final Monitor monitor = new Monitor(1 << 30, (property, description, violation) -> {});
  private final Sequencer parent = new Sequencer(Config.DEFAULT, monitor, 1 << 30);
  private final Outbox outbox = new Outbox(20_000);
  private final Outbox.Reader reader = outbox.reader();
  private final Packer left = new Packer("left", 0, outbox);
  private final Packer right =
      new Packer("right", 0, (parcel, events) -> parent.relays().accept(parcel));

  @BeforeEach
  void start() {
    monitor.add(Story.parse(SPEC).get(0));
    left.accept(TraceEvent.started("a", "r", 1, 1));
    right.accept(TraceEvent.started("b", "r", 2, 2));
    advance(3, true);
  }

  @Test
  void aReceiveFindsItsSendByPositionEvenWhereTheSendsClockWasRaised() {
    left.accept(event("a", 50, 10, 1, new Crossing("k", 0, 8)));
    right.accept(event("b", 20, 20, 1, new Crossing("k", 4, 8)));

    PropertyResult result = finish(SECOND);

    assertThat(result.verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(result.checks()).isOne();
  }

  @Test
  void aReceiveThatNoSendCoversLeavesBeforeUndecided() {
    left.accept(event("a", 10, 10, 1, new Crossing("k", 0, 8)));
    right.accept(event("b", 20, 20, 1, new Crossing("k", 8, 16)));

    assertThat(finish(SECOND).reasons()).singleElement().asString().contains("could not be paired");
  }

  @ParameterizedTest
  @CsvSource({"20, VIOLATED", "2000, INCONCLUSIVE"})
  void anOutageLosesNothingWithinTheBufferAndIsAHoleBeyondIt(int messages, Verdict verdict) {
    right.accept(event("b", 5, 5, -1, new Crossing("other", 0, 1)));
    exchange(messages, 1_000);

    assertThat(finish(10 * SECOND).verdict()).isEqualTo(verdict);
    assertThat(monitor.interim().events() + outbox.dropped()).isEqualTo(2L * messages + 5);
    assertThat(outbox.dropped() > 0).isEqualTo(verdict == Verdict.INCONCLUSIVE);
  }

  @Test
  void aCheckerThatIsSilentForTooLongIsSetAsideAndWhatItBringsLateIsCounted() {
    exchange(7, 10 * SECOND);
    assertThat(monitor.interim().properties().get(0).checks()).isPositive();

    PropertyResult result = finish(100 * SECOND);

    assertThat(result.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
    assertThat(monitor.interim().nodes().get(0).lost()).isEqualTo(7);
  }

  @Test
  void aCheckerThatStartsAfreshLeavesAHoleAtItsOldNodes() {
    right.accept(event("b", 20, 20, 1, new Crossing("k", 0, 1)));
    right.advance(SECOND);

    new Packer("left", 0, (parcel, events) -> parent.relays().accept(parcel)).advance(SECOND);
    parent.release(SECOND);

    assertThat(monitor.interim().properties().get(0).reasons()).contains("reports of a were lost");
  }

  @Test
  void aParentThatHasOnlyItsRecordingTakesNoParcelTwice() {
    Monitor resumed = new Monitor(1 << 30, (property, description, violation) -> {});
    resumed.add(Story.parse("safety S: each a sent m(id) has id > 0").get(0));
    Presence recorded = new Presence();
    List<Parcel> unacknowledged = new ArrayList<>();
    Packer child = new Packer("child", 0, (parcel, events) -> unacknowledged.add(parcel));
    child.accept(TraceEvent.started("a", "r", 1, 1));
    child.accept(event("a", 10, 10, 1, new Crossing("k", 0, 1)));
    child.advance(SECOND);
    unacknowledged.stream()
        .flatMap(parcel -> parcel.entries().stream())
        .forEach(
            entry -> {
              recorded.add(entry);
              resumed.accept(entry);
            });
    assertThat(resumed.interim().properties().get(0).checks()).isOne();

    Sequencer successor = new Sequencer(Config.DEFAULT, resumed, 1 << 30);
    successor.succeed(recorded);
    child.accept(event("a", 2 * SECOND, 2 * SECOND, 2, new Crossing("k", 1, 2)));
    child.advance(3 * SECOND);
    unacknowledged.forEach(successor.relays()::accept);
    successor.release(3 * SECOND);

    Report report = resumed.finish();
    assertThat(report.properties().get(0).checks()).isEqualTo(2);
    assertThat(report.nodes().get(0).lost()).isZero();
  }

  /** None of the left one's parcels gets through meanwhile. */
  private void exchange(int messages, long everyUs) {
    for (long id = 1; id <= messages; id++) {
      left.accept(event("a", id * everyUs, id * everyUs, id, new Crossing("k", id - 1, id)));
      right.accept(
          event("b", id * everyUs + 1, id * everyUs + 1, id, new Crossing("k", id - 1, id)));
      advance(id * everyUs + everyUs / 2, false);
    }
    advance((messages + 1) * everyUs, false);
  }

  private void advance(long timeUs, boolean reachable) {
    left.advance(timeUs);
    right.advance(timeUs);
    Stream.generate(() -> reachable ? reader.next() : null)
        .takeWhile(Objects::nonNull)
        .forEach(parent.relays()::accept);
    parent.release(timeUs);
  }

  private PropertyResult finish(long timeUs) {
    left.accept(TraceEvent.stopped("a", "r", 0, timeUs, timeUs, true));
    right.accept(TraceEvent.stopped("b", "r", 0, timeUs, timeUs, true));
    advance(timeUs + SECOND, true);
    return monitor.finish().properties().get(0);
  }

  private static TraceEvent event(String node, long clock, long timeUs, long id, Crossing place) {
    boolean receive = node.equals("b");
    return new TraceEvent(
        node,
        "r",
        0,
        clock,
        timeUs,
        receive ? Event.Kind.RECEIVED : Event.Kind.SENT,
        receive ? "a" : "b",
        null,
        "m",
        Fields.of("id", id),
        place.id(receive),
        receive ? true : null,
        null);
  }

  @Test
  void aNodeThatComesAndGoesWithinAGapIsNotTakenForAbsent() {
    monitor.add(Story.parse("safety T: each b received m(id) has some _ sent m(id)").get(0));
    left.accept(TraceEvent.stopped("a", "r", 0, 4, 4, true));
    advance(5, true);
    left.accept(TraceEvent.started("c", "r", 6, 6));
    left.accept(event("c", 7, 7, 1, new Crossing("k", 0, 1)));
    left.accept(TraceEvent.stopped("c", "r", 0, 8, 8, true));
    right.accept(event("b", 9, 9, 1, new Crossing("k", 0, 1)));
    advance(10, false);

    assertThat(reader.next().entries()).hasSize(3);
    advance(SECOND, true);

    assertThat(monitor.interim().properties().get(1).verdict()).isEqualTo(Verdict.INCONCLUSIVE);
  }

  @Test
  void aCheckerThatHasFallenBehindDoesNotCutTheEndOffTheOthers() {
    right.accept(event("b", 5 * SECOND, 5 * SECOND, 1, new Crossing("k", 0, 1)));
    right.advance(10 * SECOND);

    parent.finish(10 * SECOND);

    assertThat(monitor.finish().properties().get(0).reasons()).contains("a went silent");
  }

  @Test
  void aNodeThatMovesKeepsTheEventsOfBothItsCheckers() {
    left.accept(event("a", 10, 10, 1, new Crossing("k", 0, 1)));
    left.accept(TraceEvent.stopped("a", "r", 0, 11, 11, true));
    right.accept(event("b", 12, 12, 1, new Crossing("k", 0, 1)));
    right.accept(TraceEvent.started("a", "r", 20, 20));
    right.accept(TraceEvent.stopped("a", "r", 0, 21, 21, true));

    advance(SECOND, true);

    assertThat(monitor.interim().verdict()).isEqualTo(Verdict.HOLDS);
    assertThat(monitor.interim().nodes().get(0).events()).isEqualTo(5);
  }
}
