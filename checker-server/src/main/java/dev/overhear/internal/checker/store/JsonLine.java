package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.ArrayList;
import java.util.List;

/** An event as a line of a JSON Lines trace has it. Reports show events the same way. */
public final class JsonLine {
  private JsonLine() {}

  /** The marks are those that follow the event at its node. */
  public static Fields of(TraceEvent event, List<Mark> marks) {
    return new Fields.Builder()
        .put("node", event.node())
        .putIfGiven("role", event.role())
        .putIfGiven("seq", event.seq() == TraceEvent.NO_SEQ ? null : event.seq())
        .put("clock", event.clock())
        .put("time", event.time())
        .put("kind", TraceEvent.wordFor(event.kind()))
        .putIfGiven("peer", event.peer())
        .putIfGiven("channel", event.channel())
        .putIfGiven("type", event.type())
        .putIfGiven(
            "fields", event.type() == null && event.fields().isEmpty() ? null : event.fields())
        .putIfGiven("message", event.message())
        .putIfGiven("stamped", event.stamped())
        .putIfGiven("undecoded", event.undecoded())
        .putIfGiven("then", marks.isEmpty() ? null : marks.stream().map(JsonLine::of).toList())
        .build();
  }

  private static Fields of(Mark mark) {
    return new Fields.Builder()
        .put("mark", mark.cause().word())
        .put("clock", mark.clock())
        .put("time", mark.time())
        .putIfGiven("count", mark.count() == 0 ? null : mark.count())
        .build();
  }

  /** Reads what {@link #of(TraceEvent, List)} has written. */
  public static TraceEvent eventOf(Fields line) {
    List<TraceEntry> entries = new ArrayList<>();
    new JsonLineParser().parse(JsonValues.text(line), entries::add);
    return (TraceEvent) entries.get(0);
  }
}
