package dev.overhear.internal.checker.engine.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BucketsTest {
  private static final int[] PLACES = {0, 1};

  private static Probe probe(Object... parts) {
    return new Probe(parts.length).of(parts, PLACES);
  }

  /**
   * The steps give ids that count up, ids whose low bits are all alike, and ids that differ only in
   * their high half.
   */
  @ParameterizedTest
  @ValueSource(longs = {1, 256, 1L << 32})
  void findsExactlyTheKeysThatAMapHas(long step) {
    Buckets buckets = new Buckets(new Rows(new int[0]), PLACES.length);
    Map<List<Object>, Integer> model = new HashMap<>();
    List<Object> others = List.of("r1", "r2", 0L, 1L, 0.5, true, Values.NULL);
    Random random = new Random(step);
    for (int i = 0; i < 200_000; i++) {
      Object[] key = {
        step * (random.nextInt(1 + i / 50) - 5), others.get(random.nextInt(others.size()))
      };
      Integer known = model.get(List.of(key));

      assertThat(buckets.find(probe(key))).isEqualTo(known == null ? Rows.NONE : known);
      if (known == null) {
        model.put(List.of(key), buckets.findOrAdd(probe(key)));
      } else {
        assertThat(List.of(buckets.keyPart(known, 0), buckets.keyPart(known, 1)))
            .containsExactly(key);
        buckets.dropIfEmpty(model.remove(List.of(key)));
      }
    }
    assertThat(Set.copyOf(model.values())).hasSize(buckets.count()).hasSameSizeAs(model.keySet());
  }

  @Test
  void theArraysOfABurstAreCountedAndGivenBackOnceItIsOver() {
    Relation relation =
        new Relation(
            new Relation.Retention(false, Integer.MAX_VALUE, 10), PLACES.length, new int[0]);
    World world = new World();
    long idleBytes = relation.bytes();
    for (long id = 0; id <= 50_000; id++) {
      Occurrence event = world.accept(TraceEvent.standIn("n", null, id, id < 50_000 ? 0 : 100));
      relation.add(relation.buckets.findOrAdd(probe(id, "n")), new Object[0], null, event);
    }

    relation.advance(50);
    assertThat(relation.rows.all()).hasSize(1);
    assertThat(relation.bytes()).isGreaterThan(50_000 * 100);
    relation.advance(200);
    assertThat(relation.bytes()).isEqualTo(idleBytes);
  }

  @Test
  void aWholeDecimalIsTheSameKeyAsItsInteger() {
    Buckets buckets = new Buckets(new Rows(new int[0]), PLACES.length);

    int bucket = buckets.findOrAdd(probe(70.0, 3L));

    assertThat(buckets.find(probe(70L, 3.0))).isEqualTo(bucket);
    assertThat(buckets.find(probe(70L, "3"))).isEqualTo(Rows.NONE);
  }
}
