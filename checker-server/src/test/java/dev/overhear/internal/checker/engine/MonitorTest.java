package dev.overhear.internal.checker.engine;

import static dev.overhear.property.Formulas.ANY;
import static dev.overhear.property.Formulas.atEnd;
import static dev.overhear.property.Formulas.count;
import static dev.overhear.property.Formulas.each;
import static dev.overhear.property.Formulas.last;
import static dev.overhear.property.Formulas.max;
import static dev.overhear.property.Formulas.min;
import static dev.overhear.property.Formulas.no;
import static dev.overhear.property.Formulas.not;
import static dev.overhear.property.Formulas.running;
import static dev.overhear.property.Formulas.some;
import static dev.overhear.property.Formulas.sum;
import static dev.overhear.property.Formulas.value;
import static dev.overhear.property.Formulas.var;
import static dev.overhear.property.Formulas.within;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.property.Event;
import dev.overhear.property.Formula;
import dev.overhear.property.Property;
import dev.overhear.property.Term;
import dev.overhear.property.Var;
import dev.overhear.property.internal.Definition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MonitorTest {
  private static final String REQUESTS =
      "liveness L %s: each c sent ask(id) as a has within 1ms some c received answer(id) as b where"
          + " a before b";

  private final List<Violation> heard = new ArrayList<>();
  private long clock;

  @Test
  void javaAndSpecsBuildOneForm() {
    Var p = var("p");
    Var x = var("x");
    Var e = var("e");
    Var f = var("f");
    Term number =
        x.plus(1)
            .minus(2)
            .times(x)
            .dividedBy(3)
            .remainder(4)
            .shiftLeft(1)
            .shiftRight(2)
            .bitAnd(5)
            .bitXor(6)
            .bitOr(7);
    Formula formula =
        each(
                p.sent("m", x).with("a.b[0]", 1.5).to("q").on("c").as(e),
                p.in("role"),
                var("i").in(value(List.of(1, "s"))))
            .where(
                number
                    .ge(x.size())
                    .and(x.isIn(List.of(true)))
                    .or(e.get("time").lt(Duration.ofMillis(2))))
            .has(
                within(
                        Duration.ofSeconds(1),
                        some(ANY.received("_").from(p).as(f))
                            .where(e.before(f))
                            .has(not(e.concurrent(f))))
                    .implies(
                        atEnd(
                            last(p.did("d"))
                                .has(
                                    no(p.started(), p.stopped(var("clean")), p.fault(var("action")))
                                        .where(running(p)))))
                    .and(count(f, p.did("d").as(f)).where(x.ne(null)).gt(sum(x, p.did("d"))))
                    .and(min(x, p.did("d")).le(max(x, p.did("d"))).or(x.eq(x))));

    assertThat(
            Story.parse(
                """
                safety P "about" keep 1m:
                  each p sent m(x, a.b[0]: 1.5) to "q" on c as e, p in role, i in [1, "s"]
                    where (x + 1 - 2) * x / 3 % 4 << 1 >> 2 & 5 ^ 6 | 7 >= size(x) and x in [true] or e.time < 2ms
                  has ((within 1s some _ received _() from p as f where e before f has not e concurrent f)
                      implies finally last p did d() has no p started, p stopped(clean), p fault(action) where running(p))
                    and count(f: p did d() as f where x != null) > sum(x: p did d())
                    and (min(x: p did d()) <= max(x: p did d()) or x == x)
                """))
        .containsExactly(
            Property.safety("P", "about", formula).keep(Duration.ofMinutes(1)).internalForm());
  }

  @Test
  void aViolationIsHeardAsSoonAsTimePassesItsDeadline() {
    Monitor monitor = monitor(Long.MAX_VALUE, REQUESTS.formatted(""));
    monitor.accept(event(Event.Kind.SENT, "ask", 1));

    monitor.advance(1_001);
    assertThat(heard).isEmpty();
    monitor.advance(1_002);
    assertThat(heard)
        .singleElement()
        .extracting(Violation::message)
        .isEqualTo("c sent ask(id: 1), but c did not receive answer(id: 1) within 1ms");
  }

  @Test
  void withKeepItRemembersNoMoreAsTheRunGoesOn() {
    Monitor monitor = monitor(Long.MAX_VALUE, REQUESTS.formatted("keep 5ms"));
    askAndAnswer(monitor, 20_000);
    long early = monitor.bytes();

    askAndAnswer(monitor, 200_000);

    assertThat(monitor.bytes()).isEqualTo(early).isPositive();
    assertThat(monitor.finish().verdict()).isEqualTo(Verdict.HOLDS);
  }

  @Test
  void atTheMemoryLimitOnlyTheLargestPropertyStopsAndItSaysWhatToDo() {
    Monitor monitor =
        monitor(
            4_000_000,
            REQUESTS.formatted("")
                + " safety small: each c sent ask(id) has last c sent ask(id: before) has before <"
                + " id");

    askAndAnswer(monitor, 100_000);

    List<PropertyResult> results = monitor.finish().properties();
    assertThat(results)
        .extracting(PropertyResult::verdict)
        .containsExactly(Verdict.INCONCLUSIVE, Verdict.HOLDS);
    assertThat(results.get(0).reasons())
        .singleElement()
        .asString()
        .contains("memory limit", "'keep'");
    assertThat(results.get(1).checks()).isEqualTo(100_000);
  }

  @Test
  void eachKeyThatADeadlineWaitsOnCountsAsMemory() {
    Monitor monitor =
        monitor(
            Long.MAX_VALUE,
            "liveness L: each c sent ask(id) has within 1h some k in %s has some c received answer(id, k)"
                .formatted(LongStream.range(0, 100).boxed().toList()));

    LongStream.range(0, 1_000).forEach(id -> monitor.accept(event(Event.Kind.SENT, "ask", id)));

    assertThat(monitor.bytes()).isGreaterThan(1_000 * 100 * 50);
  }

  @Test
  void whatARuleOverARoleKeepsOfItsProofsCountsAsMemory() {
    String rule = "safety S: each c sent ask(id) has %s some c received answer(id)";

    long overARole = monitor(Long.MAX_VALUE, rule.formatted("each s in server has")).bytes();

    assertThat(overARole)
        .isGreaterThan(monitor(Long.MAX_VALUE, rule.formatted("")).bytes() + 100_000);
  }

  @Test
  void countsEveryViolationAndListsTheFirstThousand() {
    Monitor monitor = monitor(Long.MAX_VALUE, "safety S: no c sent ask(id)");

    askAndAnswer(monitor, 1_500);

    PropertyResult result = monitor.finish().properties().get(0);
    assertThat(result.violationCount()).isEqualTo(1_500);
    assertThat(heard).hasSize(1_500);
    assertThat(result.violations()).isEqualTo(heard.subList(0, 1_000));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "no p did x(n: m) where m > n | false",
        "each p did x(n: m) has m <= n | false",
        "no q did x(n: m) where q != p and m >> 32 == n >> 32 | false",
        "no q did x(n: m) where m != n | false",
        "n >= max(m: p did x(n: m)) and sum(m: p did x(n: m)) > count(f: p did y() as f) | false",
        "within 1s some p did y() as f where e before f | false",
        "no p did x(n: m) where m % 7 > n * m | true",
        "no q did x(n) as f where f concurrent e | true",
        "no q did x() as f where f concurrent e | true"
      })
  void saysWhenAFormulaForcesAScan(String body, boolean scans) {
    Definition property = Story.parse("safety S: each p did x(n) as e has " + body).get(0);

    assertThat(!new Monitor(Long.MAX_VALUE, null).add(property).isEmpty()).isEqualTo(scans);
  }

  private Monitor monitor(long maxBytes, String spec) {
    Monitor monitor =
        new Monitor(
            maxBytes,
            (property, description, violation) ->
                Optional.ofNullable(violation).map(Supplier::get).ifPresent(heard::add));
    Story.parse(spec).forEach(monitor::add);
    return monitor;
  }

  private void askAndAnswer(Monitor monitor, int times) {
    for (int i = 0; i < times; i++) {
      long id = clock;
      monitor.accept(event(Event.Kind.SENT, "ask", id));
      monitor.accept(event(Event.Kind.RECEIVED, "answer", id));
      monitor.advance(clock);
    }
  }

  private TraceEvent event(Event.Kind kind, String type, long id) {
    clock++;
    return new TraceEvent(
        "c",
        null,
        clock,
        clock,
        clock,
        kind,
        null,
        null,
        type,
        Fields.of("id", id),
        "m" + id,
        null,
        null);
  }
}
