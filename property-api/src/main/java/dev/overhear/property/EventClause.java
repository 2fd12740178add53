package dev.overhear.property;

import dev.overhear.property.internal.Source;
import org.jspecify.annotations.Nullable;

/** A pattern for events. Where a method takes an {@code Object}, it takes a term or a constant. */
public final class EventClause extends Clause {
  private final Source.Events events;

  EventClause(Source.Events events) {
    super(events);
    this.events = events;
  }

  /** The event has a field, or a path such as {@code body.items[0].id}, with this value. */
  public EventClause with(String field, @Nullable Object value) {
    return new EventClause(
        events.with(new Source.Part(Source.Place.FIELD, field, Term.exprOf(value))));
  }

  /** The message went to this node. */
  public EventClause to(Object node) {
    return peer(node, Event.Kind.RECEIVED, "a message is received from(..) a node, not to(..) it");
  }

  /** The message came from this node. */
  public EventClause from(Object node) {
    return peer(node, Event.Kind.SENT, "a message is sent to(..) a node, not from(..) it");
  }

  /** The message travelled on this channel of the config. */
  public EventClause on(Object channel) {
    return new EventClause(events.with(Source.Place.CHANNEL, Term.exprOf(channel)));
  }

  /** Names the event, for {@link Var#before} and {@link Term#get}. */
  public EventClause as(Var event) {
    return new EventClause(events.with(Source.Place.EVENT, event.expr));
  }

  private EventClause peer(Object node, Event.Kind wrongKind, String complaint) {
    if (events.kind() == wrongKind) {
      throw new IllegalArgumentException(complaint);
    }
    return new EventClause(events.with(Source.Place.PEER, Term.exprOf(node)));
  }
}
