package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.report.JsonReport;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.Fields;
import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What each path answers. */
final class Routes {
  private static final int LISTED_PER_PROPERTY = 200;

  private final Supplier<@Nullable Status> source;
  private final Windows windows = new Windows();

  Routes(Supplier<@Nullable Status> source) {
    this.source = source;
  }

  /** These tell names and counts, and nothing of the messages. */
  static boolean isOpen(String path) {
    return path.equals("/health") || path.equals("/metrics");
  }

  static long number(Map<String, String> query, String name, long otherwise) {
    String value = query.getOrDefault(name, String.valueOf(otherwise));
    if (!value.matches("\\d{1,18}")) {
      throw new InputException("'" + name + "' must be a whole number, from 0");
    }
    return Long.parseLong(value);
  }

  Reply answer(String path, Map<String, String> query) throws IOException {
    if (path.equals("/")) {
      return new Reply(
          Reply.OK,
          "text/html; charset=utf-8",
          Page.of(
              "<p>This page needs JavaScript. A file from --report FILE.html can be read"
                  + " without.</p>",
              null));
    }
    Status status = source.get();
    if (status == null) {
      return Reply.json(Reply.UNAVAILABLE, Fields.of("status", "starting"));
    }
    Status.Live live = status.live();
    if (live != null && isOpen(path)) {
      return path.equals("/health")
          ? health(live)
          : new Reply(Reply.OK, Metrics.CONTENT_TYPE, Metrics.of(status.report(), live));
    }
    return switch (path) {
      case "/api/status" -> Reply.json(Reply.OK, Overview.of(status, LISTED_PER_PROPERTY));
      case "/api/report" ->
          Reply.json(Reply.OK, JsonReport.fieldsOf(status.report(), Integer.MAX_VALUE));
      case "/api/events" -> Reply.json(Reply.OK, windows.answer(new Events(status.pages()), query));
      case "/api/violation" -> violation(status, query);
      default -> Reply.error(Reply.NOT_FOUND, "no such route");
    };
  }

  private static Reply violation(Status status, Map<String, String> query) {
    return status.report().properties().stream()
        .filter(property -> property.name().equals(query.get("property")))
        .flatMap(property -> property.violations().stream())
        .skip(number(query, "index", 0))
        .findFirst()
        .map(
            violation ->
                Reply.json(Reply.OK, new Scene(new Events(status.pages()), violation).toJson()))
        .orElseGet(() -> Reply.error(Reply.NOT_FOUND, "no such violation"));
  }

  private static Reply health(Status.Live live) {
    boolean well = live.troubles().isEmpty();
    return Reply.json(
        well ? Reply.OK : Reply.UNAVAILABLE,
        new Fields.Builder()
            .put("status", well ? "ok" : "degraded")
            .put("agents", live.hub().agents().size())
            .put("rejectedDatagrams", live.hub().rejectedInAll())
            .put("troubles", live.troubles())
            .build());
  }
}
