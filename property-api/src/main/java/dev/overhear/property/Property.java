package dev.overhear.property;

import static java.util.Objects.requireNonNull;

import dev.overhear.property.internal.Definition;
import java.time.Duration;

/** A named promise that the checker gives a verdict on. */
public final class Property {
  private final Definition definition;

  private Property(Definition definition) {
    this.definition = definition;
  }

  /** Something bad never happens. */
  public static Property safety(String name, Formula formula) {
    return safety(name, "", formula);
  }

  /** Something bad never happens. The description is shown with each violation. */
  public static Property safety(String name, String description, Formula formula) {
    return of(name, description, Definition.Kind.SAFETY, formula);
  }

  /** Something good happens in time: see {@link Formulas#within}. */
  public static Property liveness(String name, Formula formula) {
    return liveness(name, "", formula);
  }

  /** Something good happens in time. The description is shown with each violation. */
  public static Property liveness(String name, String description, Formula formula) {
    return of(name, description, Definition.Kind.LIVENESS, formula);
  }

  /** The run gets to a point where the formula is true. If it never does, it is unexercised. */
  public static Property reachable(String name, Formula formula) {
    return reachable(name, "", formula);
  }

  /** The run gets to a point where the formula is true. */
  public static Property reachable(String name, String description, Formula formula) {
    return of(name, description, Definition.Kind.REACHABLE, formula);
  }

  /** A property that a state machine checks, for what formulas cannot say. */
  public static Property machine(String name, String description, Machine<?> machine) {
    return new Property(
        new Definition.OfMachine(checked(name), description, requireNonNull(machine)));
  }

  /**
   * Returns this property with a window: a check sees events from this long before its trigger on.
   * Without one, the checker remembers the whole run.
   */
  public Property keep(Duration window) {
    if (!(definition instanceof Definition.OfFormula old)) {
      throw new IllegalStateException("a machine has no history for keep to limit: " + name());
    }
    return new Property(
        new Definition.OfFormula(
            old.name(), old.description(), old.kind(), old.formula(), Term.micros(window)));
  }

  public String name() {
    return definition.name();
  }

  /** Internal: the form that the checker compiles. It may change in any release. */
  public Definition internalForm() {
    return definition;
  }

  private static Property of(
      String name, String description, Definition.Kind kind, Formula formula) {
    return new Property(
        new Definition.OfFormula(
            checked(name), description, kind, formula.expr, Definition.KEEP_ALL));
  }

  private static String checked(String name) {
    if (name.isBlank()) {
      throw new IllegalArgumentException("a property needs a name");
    }
    return name;
  }
}
