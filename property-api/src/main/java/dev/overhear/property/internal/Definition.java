package dev.overhear.property.internal;

import dev.overhear.property.Machine;

/** A property, ready to be compiled. */
public sealed interface Definition {
  long KEEP_ALL = Long.MAX_VALUE;

  /** How reports label the property. */
  enum Kind {
    SAFETY,
    LIVENESS,
    REACHABLE,
    MACHINE
  }

  String name();

  String description();

  Kind kind();

  /** A property that a formula states. */
  record OfFormula(String name, String description, Kind kind, Expr formula, long keepUs)
      implements Definition {}

  /** A property that a state machine checks. */
  record OfMachine(String name, String description, Machine<?> machine) implements Definition {
    @Override
    public Kind kind() {
      return Kind.MACHINE;
    }
  }
}
