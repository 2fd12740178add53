package dev.overhear.internal.checker.store;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.Mark;
import dev.overhear.internal.checker.trace.TraceEvent;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Writes events as a log for ShiViz: its pattern, a blank line, and then two lines for each event.
 */
final class ShivizWriter implements StoredTrace.LineSink {
  private static final String PATTERN = "(?<host>\\S*) (?<clock>{.*})\\n(?<event>.*)";

  private final Writer out;
  private final Map<String, String> hosts = new HashMap<>();
  private final Map<String, Map<String, Long>> clocks = new HashMap<>();
  private final Map<String, Map<String, Long>> sends = new HashMap<>();

  ShivizWriter(Writer out) throws IOException {
    this.out = out;
    out.write(PATTERN + "\n\n");
  }

  @Override
  public void accept(TraceEvent event, List<Mark> marks) throws IOException {
    String host = hostOf(event.node());
    Map<String, Long> clock = clocks.computeIfAbsent(host, name -> new TreeMap<>());
    String message = event.message();
    if (message != null && event.isReceive()) {
      sends
          .getOrDefault(message, Map.of())
          .forEach((other, count) -> clock.merge(other, count, Math::max));
    }
    clock.merge(host, 1L, Long::sum);
    if (message != null && event.isSend()) {
      sends.put(message, Map.copyOf(clock));
    }
    String vector =
        clock.entrySet().stream()
            .map(entry -> "\"" + entry.getKey() + "\":" + entry.getValue())
            .collect(Collectors.joining(", ", "{", "}"));
    out.write(host + " " + vector + "\n" + Words.printable(Words.event(event)) + "\n");
  }

  /** A name that the pattern can match and that needs no escape in JSON, and is no other node's. */
  private String hostOf(String node) {
    String host = hosts.get(node);
    if (host == null) {
      host = node.replaceAll("(?U)[\\s\\p{Cc}\"\\\\]", "_");
      while (clocks.containsKey(host)) {
        host += "_";
      }
      hosts.put(node, host);
    }
    return host;
  }
}
