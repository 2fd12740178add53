package dev.overhear.property.internal;

/** The operators, each with the symbol that messages show for it. */
public enum Operator {
  AND("and"),
  OR("or"),
  NOT("not"),
  EQUAL("=="),
  NOT_EQUAL("!="),
  LESS("<"),
  AT_MOST("<="),
  GREATER(">"),
  AT_LEAST(">="),
  IN("in"),
  BEFORE("before"),
  CONCURRENT("concurrent"),
  RUNNING("running"),
  PLUS("+"),
  MINUS("-"),
  TIMES("*"),
  DIVIDE("/"),
  REMAINDER("%"),
  BIT_AND("&"),
  BIT_OR("|"),
  BIT_XOR("^"),
  SHIFT_LEFT("<<"),
  SHIFT_RIGHT(">>"),
  SIZE("size"),
  GET("."),
  LIST("[]");

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  /** Whether its operands are formulas. */
  public boolean isLogical() {
    return this == AND || this == OR || this == NOT;
  }

  /** Whether its result is a number. */
  public boolean isArithmetic() {
    return compareTo(PLUS) >= 0 && compareTo(SIZE) <= 0;
  }

  public String symbol() {
    return symbol;
  }
}
