package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.value.Values;
import dev.overhear.property.internal.Expr;

/** {@code not}, and so {@code no}. */
final class Negation extends Expression {
  private final Expression operand;

  Negation(Expr form, Bindings bindings, Expression operand) {
    super(form, bindings, operand.waits);
    this.operand = operand;
  }

  @Override
  Object evaluate(Scope scope) {
    return Values.not(operand.test(scope));
  }

  @Override
  void pursue(boolean wanted, Scope scope, Outcomes outcomes) {
    operand.pursue(!wanted, scope, outcomes);
  }
}
