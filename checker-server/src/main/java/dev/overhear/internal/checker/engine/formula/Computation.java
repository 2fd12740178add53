package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.value.Operations;
import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.internal.checker.engine.world.Occurrence;
import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.internal.checker.engine.world.World;
import dev.overhear.internal.checker.text.PluginFault;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A literal, a variable, or an operator that takes the values of its operands. */
final class Computation extends Expression {
  private final List<Expression> operands;
  private final Function<Scope, Object> function;

  private Computation(
      Expr form, Bindings bindings, List<Expression> operands, Function<Scope, Object> function) {
    super(form, bindings, false);
    this.operands = operands;
    this.function = function;
  }

  static Computation literal(Expr.Literal literal, Bindings bindings) {
    Object value = Values.of(literal.value());
    return new Computation(literal, bindings, List.of(), scope -> value);
  }

  static Computation variable(Expr.Variable variable, Bindings bindings) {
    int slot = bindings.slotOf(variable.name());
    return new Computation(variable, bindings, List.of(), scope -> scope.slots[slot]);
  }

  static Computation operation(Expr.Apply apply, Bindings bindings, List<Expression> operands) {
    return new Computation(apply, bindings, operands, functionOf(apply.operator(), operands));
  }

  static Computation custom(Expr.Custom custom, Bindings bindings, List<Expression> operands) {
    return new Computation(
        custom,
        bindings,
        operands,
        scope -> withAll(operands, scope, values -> call(custom, values)));
  }

  @Override
  Object evaluate(Scope scope) {
    return function.apply(scope);
  }

  @Override
  Stream<Aggregation> aggregates() {
    return operands.stream().flatMap(Expression::aggregates);
  }

  private static Function<Scope, Object> functionOf(Operator operator, List<Expression> operands) {
    if (operator == Operator.LIST
        && operands.stream().allMatch(item -> item.form instanceof Expr.Literal)) {
      List<@Nullable Object> items =
          operands.stream()
              .<@Nullable Object>map(item -> ((Expr.Literal) item.form).value())
              .toList();
      return scope -> items;
    } else if (operator == Operator.LIST) {
      return scope -> withAll(operands, scope, values -> values);
    }
    Expression first = operands.get(0);
    Expression last = operands.get(operands.size() - 1);
    return switch (operator) {
      case SIZE -> scope -> Operations.size(first.evaluate(scope));
      case RUNNING -> scope -> running(first.evaluate(scope), scope);
      case BEFORE -> scope -> scope.world.happenedBefore(event(first, scope), event(last, scope));
      case CONCURRENT -> scope -> concurrent(event(first, scope), event(last, scope), scope.world);
      default -> scope -> Operations.apply(operator, first.evaluate(scope), last.evaluate(scope));
    };
  }

  private static Occurrence event(Expression variable, Scope scope) {
    return (Occurrence) variable.evaluate(scope);
  }

  private static Object concurrent(Occurrence first, Occurrence second, World world) {
    if (first.order() == second.order()) {
      return false;
    }
    return Values.not(
        first.order() < second.order()
            ? world.happenedBefore(first, second)
            : world.happenedBefore(second, first));
  }

  private static Object running(Object node, Scope scope) {
    Unknown unknown = Values.unknownIn(node);
    return unknown != null ? unknown : scope.world.isRunning(node, scope.view);
  }

  private static Object withAll(
      List<Expression> operands, Scope scope, Function<List<@Nullable Object>, Object> function) {
    List<@Nullable Object> values = new ArrayList<>();
    for (Expression operand : operands) {
      Object value = operand.evaluate(scope);
      Unknown unknown = Values.unknownIn(value);
      if (unknown != null) {
        return unknown;
      }
      values.add(Values.external(value));
    }
    return function.apply(values);
  }

  private static Object call(Expr.Custom custom, List<@Nullable Object> values) {
    try {
      return custom.test().test(values);
    } catch (Throwable e) {
      return new Unknown(PluginFault.describe("the test '" + custom.name() + "'", e));
    }
  }
}
