package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.Arrays;
import java.util.Objects;

/**
 * What many events of a block have in common: all but their numbers, their message id and their
 * fields' values.
 */
// The names are shared with the events' fields, and no two shapes are compared.
@SuppressWarnings("ArrayRecordComponent")
record Shape(TraceEvent model, String[] names) {
  static int hashOf(TraceEvent event) {
    int hash =
        (event.node().hashCode() * 0x9e3779b1 + Objects.hashCode(event.peer())) * 0x9e3779b1
            + Objects.hashCode(event.type());
    hash = (hash + (event.isSend() ? 1 : 0)) * 0x9e3779b1;
    return hash ^ hash >>> 16;
  }

  boolean fits(TraceEvent event, Fields fields) {
    return model.isLike(event) && Arrays.equals(names, fields.names());
  }
}
