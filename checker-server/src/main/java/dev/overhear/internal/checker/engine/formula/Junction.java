package dev.overhear.internal.checker.engine.formula;

import dev.overhear.internal.checker.engine.world.Unknown;
import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;

/** {@code and} or {@code or}. One operand that decides it outweighs another that is unknown. */
final class Junction extends Expression {
  private final Boolean deciding;
  private final Expression left;
  private final Expression right;

  Junction(Expr.Apply form, Bindings bindings, Expression left, Expression right) {
    super(form, bindings, left.waits || right.waits);
    deciding = form.operator() == Operator.OR;
    this.left = left;
    this.right = right;
  }

  @Override
  Object evaluate(Scope scope) {
    Object first = left.test(scope);
    if (first.equals(deciding)) {
      return deciding;
    }
    Object second = right.test(scope);
    return first instanceof Unknown && !second.equals(deciding) ? first : second;
  }

  @Override
  void pursue(boolean wanted, Scope scope, Outcomes outcomes) {
    if (wanted != deciding) {
      left.require(wanted, scope, outcomes);
      right.require(wanted, scope, outcomes);
      return;
    }
    Alternatives either =
        new Alternatives(outcomes, findings -> findings.get(0).and(findings.get(1)));
    if (either.add(branch -> left.require(wanted, scope, branch))) {
      either.add(branch -> right.require(wanted, scope, branch));
    }
    either.complete(null);
  }
}
