package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.report.Wording;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.verdict.PropertyResult;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Violation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The page as one file, with the verdicts and witnesses also as plain markup. */
public final class HtmlReport {
  private static final int DRAWN_PER_PROPERTY = 20;

  /**
   * A longer trace is cut down to its end, and the surroundings of the violations that are drawn.
   */
  private static final int WHOLE_EVENTS = 10_000;

  private static final int EXCERPT_EVENTS = 200;

  private HtmlReport() {}

  public static void write(Status status, Path file) {
    Events events = new Events(status.pages());
    boolean whole = events.end() - events.first() <= WHOLE_EVENTS;
    Map<Long, Placed> kept = new TreeMap<>();
    Consumer<Placed> keep = placed -> kept.put(placed.index(), placed);
    events.between(whole ? 0 : events.end() - EXCERPT_EVENTS, events.end()).forEach(keep);
    Map<String, List<Fields>> scenes = new HashMap<>();
    for (PropertyResult property : status.report().properties()) {
      for (Violation violation :
          property.violations().stream().limit(DRAWN_PER_PROPERTY).toList()) {
        Scene scene = new Scene(events, violation);
        scenes.computeIfAbsent(property.name(), name -> new ArrayList<>()).add(scene.toJson());
        events
            .between(scene.anchor() - EXCERPT_EVENTS, scene.anchor() + EXCERPT_EVENTS)
            .forEach(keep);
      }
    }
    List<String> notes =
        whole
            ? List.of()
            : List.of(
                "this file has the events around each violation, and the last ones; 'overhear view'"
                    + " shows a whole recording");
    Status shown =
        new Status(
            status.report().with(notes, status.report().faults()),
            status.pages(),
            status.constants(),
            null);
    Map<String, Object> data =
        Map.of(
            "status",
            Overview.of(shown, DRAWN_PER_PROPERTY),
            "violations",
            scenes,
            "events",
            kept.values().stream().map(Placed::toJson).toList());
    try {
      Files.write(file, Page.of(plain(status.report()), data));
    } catch (IOException e) {
      throw InputFiles.failure("write", file, e);
    }
  }

  private static String plain(Report report) {
    StringBuilder html =
        new StringBuilder("<h1>Overhear: " + report.verdict().word() + "</h1>\n")
            .append(block(Wording.summary(report)));
    for (PropertyResult property : report.properties()) {
      for (Violation violation : property.violations()) {
        html.append(block(Wording.violation(property.name(), property.description(), violation)));
      }
    }
    return html.toString();
  }

  private static String block(List<Wording.Line> lines) {
    return "<pre>"
        + Wording.plain(lines).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        + "</pre>\n";
  }
}
