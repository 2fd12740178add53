package dev.overhear.internal.checker.engine.form;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Source;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Writes formulas as a spec would, with the values of the variables that have one. */
public final class Printer {
  public static final Printer PLAIN = new Printer(Map.of());

  private final Map<String, Object> values;

  public Printer(Map<String, Object> values) {
    this.values = values;
  }

  public String print(Expr expr) {
    if (expr instanceof Expr.Literal literal) {
      return Words.value(literal.value());
    } else if (expr instanceof Expr.Variable variable) {
      Object value = values.get(variable.name());
      return value == null || value instanceof Occurrence
          ? Resolver.displayName(variable.name())
          : Values.describe(value);
    } else if (expr instanceof Expr.Apply apply) {
      return apply(apply);
    } else if (expr instanceof Expr.Custom custom) {
      return custom.name() + "(" + list(custom.operands()) + ")";
    } else if (expr instanceof Expr.Query query) {
      return query(query.quantifier().name().toLowerCase(Locale.ROOT), query);
    } else if (expr instanceof Expr.Within within) {
      return "within " + Durations.format(within.boundUs()) + " " + print(within.body());
    }
    return "finally " + print(((Expr.Finally) expr).body());
  }

  /** The clauses of a query, and its condition. */
  public String clauses(Expr.Query query) {
    return query.sources().stream().map(this::clause).collect(Collectors.joining(", "))
        + where(query);
  }

  private String where(Expr.Query query) {
    return query.where().equals(Expr.TRUE) ? "" : " where " + print(query.where());
  }

  public String clause(Source source) {
    if (source instanceof Source.Events events) {
      return clause(events, TraceEvent.wordFor(events.kind()), true);
    }
    String range =
        source instanceof Source.Items items ? print(items.list()) : ((Source.Role) source).role();
    return node(new Expr.Variable(Forms.variableOf(source))) + " in " + range;
  }

  /** An event clause with another verb, such as {@code did not send}. */
  public String clause(Source.Events events, String verb, boolean withName) {
    StringJoiner fields = new StringJoiner(", ", "(", ")");
    StringBuilder tail = new StringBuilder();
    for (Source.Part part : events.parts()) {
      switch (part.place()) {
        case FIELD -> {
          String value = print(part.pattern());
          fields.add(value.equals(part.field()) ? value : part.field() + ": " + value);
        }
        case PEER ->
            tail.append(events.kind() == Event.Kind.RECEIVED ? " from " : " to ")
                .append(node(part.pattern()));
        case CHANNEL -> tail.append(" on ").append(node(part.pattern()));
        case EVENT -> tail.append(withName ? " as " + print(part.pattern()) : "");
        case NODE -> {}
      }
    }
    boolean typed =
        EnumSet.of(Event.Kind.SENT, Event.Kind.RECEIVED, Event.Kind.DID).contains(events.kind());
    String message =
        typed ? " " + events.type() + fields : fields.length() > 2 ? fields.toString() : "";
    return node(Triggered.nodeOf(events)) + " " + verb + message + tail;
  }

  private String node(Expr expr) {
    Object value = expr instanceof Expr.Variable variable ? values.get(variable.name()) : null;
    return value instanceof String name ? name : print(expr);
  }

  private String query(String word, Expr.Query query) {
    return switch (query.quantifier()) {
      case EACH, SOME, LAST ->
          word
              + " "
              + clauses(query)
              + (query.body().equals(Expr.TRUE) ? "" : " has " + print(query.body()));
      default -> word + "(" + print(query.body()) + ": " + clauses(query) + ")";
    };
  }

  private String apply(Expr.Apply apply) {
    List<Expr> operands = apply.operands();
    return switch (apply.operator()) {
      case LIST -> "[" + list(operands) + "]";
      case SIZE, RUNNING -> apply.operator().symbol() + "(" + node(operands.get(0)) + ")";
      case NOT ->
          operands.get(0) instanceof Expr.Query some
                  && some.quantifier() == Expr.Quantifier.SOME
                  && some.body().equals(Expr.TRUE)
              ? query("no", some)
              : "not " + operand(operands.get(0), apply);
      case GET ->
          operand(operands.get(0), apply)
              + (operands.get(1) instanceof Expr.Literal key && key.value() instanceof String name
                  ? "." + name
                  : "[" + print(operands.get(1)) + "]");
      default ->
          operand(operands.get(0), apply)
              + " "
              + apply.operator().symbol()
              + " "
              + operand(operands.get(1), apply);
    };
  }

  private String operand(Expr operand, Expr.Apply parent) {
    boolean chained = Forms.is(operand, parent.operator()) && tightness(parent) <= 1;
    return tightness(operand) > tightness(parent)
            || chained
            || tightness(operand) == Integer.MAX_VALUE
        ? print(operand)
        : "(" + print(operand) + ")";
  }

  /** Arithmetic is all on one level, so that mixed operators get parentheses. */
  private static int tightness(Expr expr) {
    if (expr instanceof Expr.Apply apply) {
      return switch (apply.operator()) {
        case OR -> 0;
        case AND -> 1;
        case NOT -> apply.operands().get(0) instanceof Expr.Query ? -1 : 2;
        case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST, IN, BEFORE, CONCURRENT -> 3;
        case LIST, SIZE, RUNNING, GET -> Integer.MAX_VALUE;
        default -> 4;
      };
    }
    boolean reachesRight =
        expr instanceof Expr.Query query
            ? !query.quantifier().isAggregate()
            : expr instanceof Expr.Within || expr instanceof Expr.Finally;
    return reachesRight ? -1 : Integer.MAX_VALUE;
  }

  private String list(List<Expr> items) {
    return items.stream().map(this::print).collect(Collectors.joining(", "));
  }
}
