package dev.overhear.internal.checker.store;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an event as a line of a JSON Lines trace. Reports show events the same way. */
public final class JsonLine {
  private JsonLine() {}

  /** The marks are those that follow the event at its node. */
  public static void write(JsonGenerator json, TraceEvent event, List<Mark> marks)
      throws IOException {
    json.writeStartObject();
    json.writeStringField("node", event.node());
    optional(json, "role", event.role());
    optional(json, "seq", event.seq() == TraceEvent.NO_SEQ ? null : event.seq());
    json.writeNumberField("clock", event.clock());
    json.writeNumberField("time", event.time());
    json.writeStringField("kind", TraceEvent.wordFor(event.kind()));
    optional(json, "peer", event.peer());
    optional(json, "channel", event.channel());
    optional(json, "type", event.type());
    optional(
        json, "fields", event.type() == null && event.fields().isEmpty() ? null : event.fields());
    optional(json, "message", event.message());
    optional(json, "stamped", event.stamped());
    optional(json, "undecoded", event.undecoded());
    optional(
        json, "then", marks.isEmpty() ? null : marks.stream().map(JsonLine::fieldsOf).toList());
    json.writeEndObject();
  }

  private static Fields fieldsOf(Mark mark) {
    Fields.Builder fields =
        new Fields.Builder()
            .put("mark", mark.cause().word())
            .put("clock", mark.clock())
            .put("time", mark.time());
    return (mark.count() == 0 ? fields : fields.put("count", mark.count())).build();
  }

  private static void optional(JsonGenerator json, String name, @Nullable Object value)
      throws IOException {
    if (value != null) {
      json.writeFieldName(name);
      JsonValues.write(json, value);
    }
  }
}
