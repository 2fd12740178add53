package dev.overhear.property;

import dev.overhear.property.internal.Expr;
import dev.overhear.property.internal.Operator;
import dev.overhear.property.internal.Source;

/** A variable, which may stand for a node, the value of a field, or an event. */
public final class Var extends Term {
  final String name;

  Var(String name) {
    super(new Expr.Variable(name));
    this.name = name;
  }

  /**
   * This node sent a message of a type.
   *
   * @param type the message's type, or {@code "_"} for any
   * @param fields each matches the field that has its name; see {@link EventClause#with} for others
   */
  public EventClause sent(String type, Var... fields) {
    return event(Event.Kind.SENT, type, fields);
  }

  /** This node received a message. The arguments are as for {@link #sent}. */
  public EventClause received(String type, Var... fields) {
    return event(Event.Kind.RECEIVED, type, fields);
  }

  /** This node did something other than send or receive. The arguments are as for {@link #sent}. */
  public EventClause did(String type, Var... fields) {
    return event(Event.Kind.DID, type, fields);
  }

  public EventClause started() {
    return event(Event.Kind.STARTED, Expr.WILDCARD);
  }

  /** This node stopped. The field {@code clean} is false if it died. */
  public EventClause stopped(Var... fields) {
    return event(Event.Kind.STOPPED, Expr.WILDCARD, fields);
  }

  /** A fault was injected at this node. The field {@code action} tells which. */
  public EventClause fault(Var... fields) {
    return event(Event.Kind.FAULT, Expr.WILDCARD, fields);
  }

  /** This variable ranges over the nodes that have had a role by the time of the trigger. */
  public Clause in(String role) {
    return new Clause(new Source.Role(name, role));
  }

  /** This variable ranges over the items of a list. */
  public Clause in(Term list) {
    return new Clause(new Source.Items(name, list.expr));
  }

  /** This event happened before the other: a chain of steps and messages leads from it to that. */
  public Formula before(Var event) {
    return new Formula(apply(Operator.BEFORE, event));
  }

  /** The two events differ, and neither happened before the other. */
  public Formula concurrent(Var event) {
    return new Formula(apply(Operator.CONCURRENT, event));
  }

  private EventClause event(Event.Kind kind, String type, Var... fields) {
    EventClause clause = new EventClause(Source.Events.of(expr, kind, type));
    for (Var field : fields) {
      clause = clause.with(field.name, field);
    }
    return clause;
  }
}
