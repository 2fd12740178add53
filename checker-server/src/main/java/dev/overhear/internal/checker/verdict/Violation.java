package dev.overhear.internal.checker.verdict;

import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a property is false.
 *
 * @param witness the values of the variables that make it so
 * @param events the few events that show it, in order
 * @param missing the events that should have been there
 * @param deadline the time by which they should have, if there is one
 * @param atEnd whether it was judged at the end of the run
 * @param faults the injected faults before it that have most to do with it, in order
 */
public record Violation(
    Map<String, @Nullable Object> witness,
    String message,
    List<TraceEvent> events,
    List<Missing> missing,
    @Nullable Long deadline,
    boolean atEnd,
    List<TraceEvent> faults) {

  /** An event that did not happen, as far as the property pins it down. */
  public record Missing(
      String node,
      Event.Kind kind,
      @Nullable String type,
      @Nullable String peer,
      Map<String, @Nullable Object> fields) {
    /** For showing it. It has no clock and no time. */
    public TraceEvent asEvent() {
      return new TraceEvent(
          node, null, TraceEvent.NO_SEQ, 0, 0, kind, peer, null, type, fields, null, null, null);
    }

    public boolean matches(TraceEvent event) {
      return event.kind() == kind
          && event.node().equals(node)
          && (type == null || type.equals(event.type()))
          && (peer == null || peer.equals(event.peer()))
          && fields.entrySet().stream()
              .allMatch(
                  field ->
                      Objects.equals(
                          field.getValue(), new FieldPath(field.getKey()).in(event.fields())));
    }
  }
}
