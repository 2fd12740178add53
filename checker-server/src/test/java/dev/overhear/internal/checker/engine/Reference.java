package dev.overhear.internal.checker.engine;

import dev.overhear.internal.checker.engine.form.Forms;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.verdict.Verdict;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Definition;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The meaning of formulas, written for clarity: it goes through the whole trace at every step. It
 * takes traces with no holes in which every node stops. Null stands for unknown.
 */
final class Reference {
  /** The values of the variables, and which events can be seen. */
  private record At(
      Map<String, Object> values,
      int trigger,
      IntPredicate visible,
      IntPredicate happened,
      IntPredicate joined) {
    At with(Map<String, Object> newValues) {
      return new At(newValues, trigger, visible, happened, joined);
    }
  }

  /** The failing checks are given as the values of their trigger's variables. */
  record Answer(Verdict verdict, long checks, Set<Map<String, Object>> failing) {}

  private static final int NO_TRIGGER = -1;

  private final List<TraceEvent> events;
  private final long keepUs;
  private final List<BitSet> pasts = new ArrayList<>();
  private final List<Boolean> results = new ArrayList<>();
  private final Set<Map<String, Object>> failing = new HashSet<>();

  private Reference(List<TraceEvent> events, long keepUs) {
    this.events = events;
    this.keepUs = Math.min(keepUs, Long.MAX_VALUE / 4);
    for (TraceEvent event : events) {
      BitSet past = new BitSet();
      for (int i = 0; i < pasts.size(); i++) {
        TraceEvent earlier = events.get(i);
        if (earlier.node().equals(event.node())
            || (earlier.isSend()
                && event.isReceive()
                && earlier.message().equals(event.message()))) {
          past.set(i);
          past.or(pasts.get(i));
        }
      }
      pasts.add(past);
    }
  }

  /** A trigger, if the formula has one, must be the first clause of its first quantifier. */
  static Answer judge(Definition.OfFormula property, List<TraceEvent> events) {
    Reference reference = new Reference(events, property.keepUs());
    Expr formula = property.formula();
    List<Boolean> results = reference.results;
    boolean reachable = property.kind() == Definition.Kind.REACHABLE;
    if (!reachable
        && formula instanceof Expr.Query each
        && each.quantifier() == Expr.Quantifier.EACH
        && each.sources().get(0) instanceof Source.Events) {
      IntStream.range(0, events.size()).forEach(trigger -> reference.check(each, trigger));
    } else if (Forms.isTemporal(formula)) {
      long untilUs =
          formula instanceof Expr.Within within
              ? events.get(0).time() + within.boundUs()
              : Long.MAX_VALUE;
      At start =
          new At(
              Map.of(), NO_TRIGGER, i -> i == 0, i -> i == 0, i -> events.get(i).time() <= untilUs);
      if (Forms.roles(formula).noneMatch(role -> reference.members(role, start).isEmpty())) {
        results.add(reference.truth(formula, start));
      }
    } else {
      IntStream.range(0, events.size())
          .forEach(now -> results.add(reference.truth(formula, reference.at(now, NO_TRIGGER))));
    }
    Verdict verdict =
        results.contains(false)
            ? Verdict.VIOLATED
            : results.isEmpty()
                ? Verdict.UNEXERCISED
                : results.contains(null) ? Verdict.INCONCLUSIVE : Verdict.HOLDS;
    if (reachable) {
      return new Answer(
          results.contains(true) ? Verdict.HOLDS : Verdict.UNEXERCISED,
          results.contains(true) ? results.indexOf(true) + 1 : results.size(),
          Set.of());
    }
    return new Answer(verdict, results.size(), reference.failing);
  }

  private At at(int now, int trigger) {
    return new At(
        Map.of(),
        trigger,
        i -> i <= now && events.get(i).time() >= events.get(now).time() - keepUs,
        i -> i <= now,
        i -> i <= now);
  }

  private void check(Expr.Query each, int trigger) {
    Map<String, Object> values = match((Source.Events) each.sources().get(0), trigger, Map.of());
    At at = at(trigger, trigger).with(values);
    if (values == null || Boolean.FALSE.equals(truth(each.where(), at))) {
      return;
    }
    List<Source> others = each.sources().subList(1, each.sources().size());
    results.add(truth(new Expr.Query(Expr.Quantifier.EACH, others, each.where(), each.body()), at));
    if (Boolean.FALSE.equals(results.get(results.size() - 1))) {
      values.values().removeIf(Integer.class::isInstance);
      failing.add(values);
    }
  }

  private Boolean truth(Expr expr, At at) {
    return (Boolean) value(expr, at);
  }

  /** An event's value is its index, as an Integer. */
  private Object value(Expr expr, At at) {
    if (expr instanceof Expr.Literal literal) {
      return literal.value();
    } else if (expr instanceof Expr.Variable variable) {
      return at.values().get(variable.name());
    } else if (expr instanceof Expr.Query query) {
      return query(query, at);
    } else if (expr instanceof Expr.Apply apply) {
      return apply(
          apply.operator(),
          apply.operands().stream().map(operand -> value(operand, at)).toList(),
          at);
    }
    int start = Math.max(at.trigger(), 0);
    if (expr instanceof Expr.Within within) {
      long deadlineUs = events.get(start).time() + within.boundUs();
      return any(
          IntStream.range(start, events.size())
              .mapToObj(now -> truth(within.body(), later(at, now, deadlineUs))));
    }
    return truth(((Expr.Finally) expr).body(), later(at, events.size(), Long.MAX_VALUE));
  }

  private At later(At at, int now, long deadlineUs) {
    int start = Math.max(at.trigger(), 0);
    IntPredicate happened = i -> i <= start || (i <= now && events.get(i).time() <= deadlineUs);
    return new At(
        at.values(),
        at.trigger(),
        happened.and(i -> events.get(i).time() >= events.get(start).time() - keepUs),
        happened,
        at.joined());
  }

  private Object query(Expr.Query query, At at) {
    List<At> matches = List.of(at);
    for (Source source : query.sources()) {
      matches =
          matches.stream()
              .flatMap(
                  earlier ->
                      extend(source, earlier, query.quantifier() == Expr.Quantifier.LAST)
                          .map(at::with))
              .toList();
    }
    matches =
        matches.stream()
            .filter(match -> !Boolean.FALSE.equals(truth(query.where(), match)))
            .toList();
    Stream<Long> numbers = matches.stream().map(match -> (Long) value(query.body(), match));
    return switch (query.quantifier()) {
      case SOME ->
          any(
              matches.stream()
                  .map(
                      match ->
                          not(
                              any(
                                  Stream.of(
                                      not(truth(query.where(), match)),
                                      not(truth(query.body(), match)))))));
      case EACH ->
          not(
              any(
                  matches.stream()
                      .map(
                          match ->
                              not(
                                  any(
                                      Stream.of(
                                          not(truth(query.where(), match)),
                                          truth(query.body(), match)))))));
      case LAST ->
          matches.isEmpty()
              ? Boolean.TRUE
              : truth(query.where(), matches.get(matches.size() - 1)) == null
                  ? null
                  : truth(query.body(), matches.get(matches.size() - 1));
      case COUNT -> matches.stream().map(match -> value(query.body(), match)).distinct().count();
      case SUM -> numbers.reduce(0L, Long::sum);
      case MIN -> numbers.min(Long::compare).orElse(null);
      case MAX -> numbers.max(Long::compare).orElse(null);
    };
  }

  private Stream<Map<String, Object>> extend(Source source, At at, boolean skipTrigger) {
    Stream<Map<String, Object>> extended;
    if (source instanceof Source.Events pattern) {
      extended =
          IntStream.range(0, events.size())
              .filter(at.visible())
              .filter(i -> !skipTrigger || i != at.trigger())
              .mapToObj(i -> match(pattern, i, at.values()));
    } else {
      List<?> items =
          source instanceof Source.Role role
              ? members(role.role(), at)
              : (List<?>) value(((Source.Items) source).list(), at);
      extended =
          items.stream()
              .map(item -> bind(new Expr.Variable(Forms.variableOf(source)), item, at.values()));
    }
    return extended.filter(Objects::nonNull);
  }

  private List<String> members(String role, At at) {
    return IntStream.range(0, events.size())
        .filter(at.joined())
        .mapToObj(events::get)
        .filter(event -> role.equals(event.role()))
        .map(TraceEvent::node)
        .distinct()
        .toList();
  }

  private Map<String, Object> match(Source.Events pattern, int index, Map<String, Object> before) {
    TraceEvent event = events.get(index);
    boolean fits =
        event.kind() == pattern.kind()
            && (pattern.type().equals("_") || pattern.type().equals(event.type()));
    Map<String, Object> values = fits ? before : null;
    for (Source.Part part : pattern.parts()) {
      Object value =
          switch (part.place()) {
            case NODE -> event.node();
            case FIELD -> event.fields().get(part.field());
            case PEER -> event.peer();
            case CHANNEL -> event.channel();
            case EVENT -> index;
          };
      values = values == null || value == null ? null : bind(part.pattern(), value, values);
    }
    return values;
  }

  private Map<String, Object> bind(Expr pattern, Object value, Map<String, Object> before) {
    Map<String, Object> values = new HashMap<>(before);
    if (pattern instanceof Expr.Variable variable && !variable.name().equals("_")) {
      values.putIfAbsent(variable.name(), value);
    }
    return pattern.equals(new Expr.Variable("_"))
            || value.equals(value(pattern, at(0, 0).with(values)))
        ? values
        : null;
  }

  private Object apply(Operator operator, List<Object> operands, At at) {
    Object a = operands.get(0);
    Object b = operands.get(operands.size() - 1);
    if (operator == Operator.OR || operator == Operator.AND) {
      return operator == Operator.OR
          ? any(Stream.of((Boolean) a, (Boolean) b))
          : not(any(Stream.of(not((Boolean) a), not((Boolean) b))));
    } else if (operands.contains(null)) {
      return null;
    }
    return switch (operator) {
      case NOT -> !(Boolean) a;
      case LIST -> operands;
      case IN -> ((List<?>) b).contains(a);
      case EQUAL -> a.equals(b);
      case NOT_EQUAL -> !a.equals(b);
      case BEFORE -> pasts.get((Integer) b).get((Integer) a);
      case CONCURRENT ->
          !a.equals(b)
              && !pasts.get((Integer) b).get((Integer) a)
              && !pasts.get((Integer) a).get((Integer) b);
      case GET ->
          b.equals("time") ? events.get((Integer) a).time() : events.get((Integer) a).clock();
      case RUNNING ->
          IntStream.range(0, events.size())
              .filter(at.happened())
              .mapToObj(events::get)
              .filter(event -> event.node().equals(a))
              .reduce((first, second) -> second)
              .map(event -> event.kind() != Event.Kind.STOPPED)
              .orElse(false);
      default ->
          a instanceof Long x && b instanceof Long y
              ? numbers(operator, x, y)
              : strings(operator, a, b);
    };
  }

  private static Object strings(Operator operator, Object a, Object b) {
    return a instanceof String x
            && b instanceof String y
            && numbers(operator, x.compareTo(y), 0) instanceof Boolean order
        ? order
        : null;
  }

  private static Object numbers(Operator operator, long a, long b) {
    return switch (operator) {
      case LESS -> a < b;
      case AT_MOST -> a <= b;
      case GREATER -> a > b;
      case AT_LEAST -> a >= b;
      case PLUS -> a + b;
      case MINUS -> a - b;
      case DIVIDE -> b == 0 ? null : a / b;
      case SHIFT_RIGHT -> a >> b;
      default -> throw new IllegalArgumentException(operator.name());
    };
  }

  private static Boolean not(Boolean truth) {
    return truth == null ? null : !truth;
  }

  private static Boolean any(Stream<Boolean> truths) {
    List<Boolean> all = truths.toList();
    return all.contains(true) ? Boolean.TRUE : all.contains(null) ? null : Boolean.FALSE;
  }
}
