package dev.overhear.internal.checker.engine.form;

import dev.overhear.property.internal.Expr;

/** A formula that has no meaning. */
public final class FormException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Expr culprit;

  FormException(Expr culprit, String message) {
    super(message);
    this.culprit = culprit;
  }

  /** The very object that is wrong, so that a parser can point at where it came from. */
  public Expr culprit() {
    return culprit;
  }
}
