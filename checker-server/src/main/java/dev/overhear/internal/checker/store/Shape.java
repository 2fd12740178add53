package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What many events of a block have in common: all but their numbers, their message id and their
 * fields' values.
 */
@SuppressWarnings(
    "ArrayRecordComponent") // The names are shared with the events' fields, and never compared
// here.
record Shape(
    String node,
    @Nullable String role,
    Event.Kind kind,
    @Nullable String peer,
    @Nullable String channel,
    @Nullable String type,
    @Nullable Boolean stamped,
    @Nullable String undecoded,
    String[] names) {

  static Shape of(TraceEvent event, Fields fields) {
    return new Shape(
        event.node(),
        event.role(),
        event.kind(),
        event.peer(),
        event.channel(),
        event.type(),
        event.stamped(),
        event.undecoded(),
        fields.names());
  }

  static int hashOf(TraceEvent event) {
    int hash =
        (event.node().hashCode() * 0x9e3779b1 + Objects.hashCode(event.peer())) * 0x9e3779b1
            + Objects.hashCode(event.type());
    hash = (hash + (event.isSend() ? 1 : 0)) * 0x9e3779b1;
    return hash ^ hash >>> 16;
  }

  boolean fits(TraceEvent event, Fields fields) {
    return kind == event.kind()
        && node.equals(event.node())
        && Objects.equals(peer, event.peer())
        && Objects.equals(type, event.type())
        && Objects.equals(role, event.role())
        && Objects.equals(channel, event.channel())
        && Objects.equals(stamped, event.stamped())
        && Objects.equals(undecoded, event.undecoded())
        && Arrays.equals(names, fields.names());
  }
}
