package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.verdict.Violation;
import java.time.Instant;
import java.util.function.Consumer;

/** Tells of violations as JSON objects, each on one line. */
public record ViolationLines(Consumer<String> lines) implements Folding.Outlet {
  private static final int FORMAT = 1;

  @Override
  public void violated(String property, String description, Violation violation) {
    Fields.Builder line = start("violation", property).put("description", description);
    JsonReport.fieldsOf(violation).forEach(line::put);
    lines.accept(JsonValues.text(line.build()));
  }

  @Override
  public void folded(String property, long violations, long repeats) {
    lines.accept(
        JsonValues.text(
            start("folded", property)
                .put("violations", violations)
                .put("repeats", repeats)
                .build()));
  }

  private static Fields.Builder start(String kind, String property) {
    return new Fields.Builder()
        .put("format", FORMAT)
        .put("kind", kind)
        .put("at", Instant.now().toString())
        .put("property", property);
  }
}
