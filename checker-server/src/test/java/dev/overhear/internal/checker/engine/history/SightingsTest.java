package dev.overhear.internal.checker.engine.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.engine.Story;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.View;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class SightingsTest {
  private static final int[] PLACES = {0, 1};
  private static final long HORIZON_US = 3_000;

  private final World world = new World();

  /** The steps give ids that count up, and ids whose low bits are all alike. */
  @ParameterizedTest
  @CsvSource({"true, 1", "false, 1", "true, 4294967296", "false, 256"})
  void holdsExactlyTheRowsOfAListAsItGrowsWrapsAndShrinks(boolean distinct, long step) {
    Sightings sightings = sightings(distinct, HORIZON_US);
    Map<List<Object>, Deque<Occurrence>> model = new HashMap<>();
    List<Object> others = List.of("r1", "r2", 0L, 0.5, Values.NULL);
    Random random = new Random(step);
    long nowUs = 0;
    for (int i = 0; i < 120_000; i++) {
      // Bursts and lulls take turns, and so do few keys and many.
      nowUs += i / 20_000 % 2 == 0 ? random.nextInt(4) / 3 : random.nextInt(100);
      long id = i / 7_000 % 2 == 0 ? i / 4 - random.nextInt(50) : random.nextInt(300);
      Object[] key = {step * id, others.get(random.nextInt(others.size()))};
      Deque<Occurrence> rows = model.computeIfAbsent(List.of(key), any -> new ArrayDeque<>());
      if (random.nextInt(3) > 0) {
        Occurrence event = world.accept(event("n" + random.nextInt(400), nowUs, "m" + i));
        assertThat(sightings.add(probe(key), event)).isTrue();
        rows.removeIf(older -> distinct);
        rows.push(event);
      }
      sightings.advance(nowUs);
      while (!rows.isEmpty() && rows.getLast().time() < nowUs - HORIZON_US) {
        rows.removeLast();
      }
      assertThat(eventsOf(sightings, probe(key)))
          .isEqualTo(rows.stream().map(Occurrence::event).toList());
    }
  }

  @ParameterizedTest
  @NullAndEmptySource
  @ValueSource(
      strings = {
        "c",
        "123456789",
        "1234567890",
        "123456789012345678",
        "1234567890123456789",
        "é",
        "a\0b",
        "\177"
      })
  void givesAnEventBackWhateverTheIdOfItsMessage(String id) {
    Sightings sightings = sightings(false, View.OPEN);
    List<TraceEvent> events =
        List.of(event("n", 3, "last"), event("n", 2, id), event("n", 1, null));
    for (int i = events.size() - 1; i >= 0; i--) {
      sightings.add(probe(1L, "n"), world.accept(events.get(i)));
    }
    assertThat(eventsOf(sightings, probe(1.0, "n"))).isEqualTo(events);
  }

  @Test
  void givesAnEventBackWhateverItsFields() {
    Sightings sightings = sightings(false, View.OPEN);
    List<TraceEvent> events =
        Story.of(
            "n did x(); n did x(a: 1); n did x(b: 2); n did x(a: 1.0); n did x(b: 's', a: 3); n did"
                + " x(a: 1, b: 2, c: 3, d: -4); n did x(d: 1, c: 2, b: 3, a: 4); n did x(a: 1, b:"
                + " 2, c: 3, d: 4, e: 5); n did y(a: 1); n did y()");
    for (int i = events.size() - 1; i >= 0; i--) {
      sightings.add(probe(1L, "n"), world.accept(events.get(i)));
    }
    assertThat(eventsOf(sightings, probe(1L, "n")))
        .isEqualTo(events)
        .hasToString(events.toString());
  }

  @Test
  void aKeyThatKeepsOneRowKeepsTheOneWithTheLatestTime() {
    Sightings sightings = sightings(true, View.OPEN);
    TraceEvent latest = event("n", 9, "a");
    sightings.add(probe(1L, "n"), world.accept(latest));
    assertThat(sightings.add(probe(1L, "n"), world.accept(event("n", 8, "b")))).isFalse();
    assertThat(eventsOf(sightings, probe(1L, "n"))).containsExactly(latest);
  }

  @Test
  void repeatsOfAFewKeysTakeNoMoreMemory() {
    Sightings sightings = sightings(true, View.OPEN);
    for (long i = 0; i < 100_000; i++) {
      sightings.add(probe(i % 5, "n"), world.accept(event("n", i, "m" + i)));
    }
    assertThat(sightings.all()).hasSize(5);
    assertThat(sightings.bytes()).isLessThan(20_000);
  }

  @Test
  void theArraysOfABurstAreCountedAndGivenBackOnceItIsOver() {
    Sightings sightings = sightings(false, HORIZON_US);
    long idleBytes = sightings.bytes();
    for (long id = 0; id < 50_000; id++) {
      sightings.add(probe(id, "n"), world.accept(event("n", 0, null)));
    }
    assertThat(sightings.bytes()).isGreaterThan(50_000 * 100);
    sightings.advance(HORIZON_US + 1);
    assertThat(sightings.bytes()).isEqualTo(idleBytes);
  }

  private static Sightings sightings(boolean distinct, long horizonUs) {
    return new Sightings(
        new Relation.Retention(distinct, Integer.MAX_VALUE, horizonUs), PLACES.length);
  }

  private static Probe probe(Object... parts) {
    return new Probe(parts.length).of(parts, PLACES);
  }

  private static TraceEvent event(String node, long timeUs, String message) {
    return new TraceEvent(
        node,
        "role",
        timeUs + 1,
        timeUs + 2,
        timeUs,
        Event.Kind.SENT,
        "peer",
        "channel" + timeUs % 2,
        "x",
        Fields.of("at", timeUs),
        message,
        null,
        null);
  }

  private static List<TraceEvent> eventsOf(Sightings sightings, Probe key) {
    return LongStream.iterate(sightings.newest(key), row -> row != Sightings.NONE, sightings::older)
        .mapToObj(row -> sightings.occurrence(row).event())
        .toList();
  }
}
