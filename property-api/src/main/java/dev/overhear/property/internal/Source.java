package dev.overhear.property.internal;

import dev.overhear.property.Event;
import java.util.List;
import java.util.stream.Stream;

/** A clause: where a query's variables get their values. */
public sealed interface Source {
  /** The nodes that have a role. */
  record Role(String variable, String role) implements Source {}

  /** The items of a list. */
  record Items(String variable, Expr list) implements Source {}

  /** The places of an event that a pattern can speak of. */
  enum Place {
    NODE,
    FIELD,
    PEER,
    CHANNEL,
    /** The event itself. */
    EVENT
  }

  /** One place in a pattern: a new variable binds to its value, and anything else must equal it. */
  record Part(Place place, String field, Expr pattern) {}

  /** The events that match a pattern. Its first part is the node. */
  record Events(Event.Kind kind, String type, List<Part> parts) implements Source {
    public static Events of(Expr node, Event.Kind kind, String type) {
      return new Events(kind, type, List.of()).with(Place.NODE, node);
    }

    public Events with(Place place, Expr pattern) {
      return with(new Part(place, "", pattern));
    }

    public Events with(Part part) {
      return new Events(kind, type, Stream.concat(parts.stream(), Stream.of(part)).toList());
    }
  }
}
