package dev.overhear.internal.checker.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.engine.form.Triggered;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.internal.Definition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;

/** Random formulas on random traces. */
class EngineAgainstReferenceTest {
  private static final int TRACES_PER_FORMULA = 4;

  @Property(tries = 3_000, seed = "1", shrinking = ShrinkingMode.OFF)
  void theEngineAgreesWithTheNaiveEvaluator(@ForAll("seeds") long seed) {
    forEachCase(
        seed,
        (spec, property, trace, random) -> {
          Reference.Answer expected = Reference.judge(property, trace);

          PropertyResult result = check(property, trace);

          Set<String> variables =
              expected.failing().stream().findAny().map(Map::keySet).orElse(Set.of());
          Set<Map<String, Object>> failing =
              expected.failing().isEmpty() ? Set.of() : witnesses(result, variables);
          assertThat(new Reference.Answer(result.verdict(), result.checks(), failing))
              .as(() -> "%s%n%s%n%s".formatted(spec, tell(trace), result))
              .isEqualTo(expected);
          Statistics.collect(result.verdict());
        });
    Statistics.coverage(
        coverage ->
            Stream.of(Verdict.values())
                .forEach(verdict -> coverage.check(verdict).percentage(share -> share > 2)));
  }

  @Property(tries = 500, seed = "2", shrinking = ShrinkingMode.OFF)
  void anyInterleavingOfTheNodesLinesGivesTheSameReport(@ForAll("seeds") long seed) {
    forEachCase(
        seed,
        (spec, property, trace, random) -> {
          Map<String, Queue<TraceEvent>> byNode =
              trace.stream()
                  .collect(
                      Collectors.groupingBy(
                          TraceEvent::node, Collectors.toCollection(ArrayDeque::new)));
          List<String> turns = new ArrayList<>(trace.stream().map(TraceEvent::node).toList());
          Collections.shuffle(turns, random);

          Report shuffled =
              Story.check(
                  List.of(property),
                  turns.stream().map(node -> byNode.get(node).remove()).toList());

          assertThat(shuffled).as(spec).isEqualTo(Story.check(List.of(property), trace));
        });
  }

  @Property(tries = 3_000, seed = "3", shrinking = ShrinkingMode.OFF)
  void deletingEventsNeverMakesAFalseAlarmOrFalseComfort(@ForAll("seeds") long seed) {
    forEachCase(
        seed,
        (spec, property, trace, random) -> {
          int oneIn = 3 + random.nextInt(trace.size());
          List<TraceEvent> holed =
              trace.stream()
                  .filter(event -> event.type() == null || random.nextInt(oneIn) > 0)
                  .toList();
          PropertyResult whole = check(property, trace);

          PropertyResult partial = check(property, holed);

          Supplier<String> story =
              () ->
                  "%s%n%s%nwith only %s%n%s"
                      .formatted(
                          spec,
                          tell(trace),
                          holed.stream().map(TraceEvent::clock).toList(),
                          partial);
          if (partial.verdict() == Verdict.VIOLATED || partial.verdict() == Verdict.HOLDS) {
            assertThat(whole.verdict() == Verdict.VIOLATED)
                .as(story)
                .isEqualTo(partial.verdict() == Verdict.VIOLATED);
          }
          Triggered.of(property.formula())
              .map(split -> Forms.variables(split.trigger()))
              .ifPresent(
                  variables ->
                      assertThat(witnesses(whole, variables))
                          .as(story)
                          .containsAll(witnesses(partial, variables)));
          Statistics.collect(holed.size() < trace.size() && partial.verdict() == Verdict.VIOLATED);
        });
    Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 10));
  }

  @Provide
  Arbitrary<Long> seeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  private interface Case {
    void run(String spec, Definition.OfFormula property, List<TraceEvent> trace, Random random);
  }

  private static void forEachCase(long seed, Case test) {
    Random random = new Random(seed);
    boolean triggered = random.nextInt(4) > 0;
    RandomSpecs specs = new RandomSpecs(random);
    String spec =
        !triggered ? specs.triggerless() : seed % 10 == 0 ? specs.overARole() : specs.triggered();
    Definition.OfFormula property = (Definition.OfFormula) Story.parse(spec).get(0);
    for (int i = 0; i < TRACES_PER_FORMULA; i++) {
      test.run(
          spec, property, RandomTraces.next(random, triggered && random.nextBoolean()), random);
    }
  }

  private static PropertyResult check(Definition property, List<TraceEvent> trace) {
    return Story.check(List.of(property), trace).properties().get(0);
  }

  private static Set<Map<String, Object>> witnesses(PropertyResult result, Set<String> variables) {
    Set<Map<String, Object>> witnesses = new HashSet<>();
    for (Violation violation : result.violations()) {
      Map<String, Object> witness = new HashMap<>(violation.witness());
      witness.keySet().retainAll(variables);
      witnesses.add(witness);
    }
    return witnesses;
  }

  private static String tell(List<TraceEvent> trace) {
    return trace.stream()
        .map(
            event ->
                event.clock()
                    + " "
                    + event.time() / 1_000
                    + "ms "
                    + Words.event(event)
                    + " "
                    + event.message())
        .collect(Collectors.joining("\n"));
  }
}
