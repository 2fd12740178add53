package dev.overhear.internal.checker.engine;

import dev.overhear.internal.checker.trace.TraceEvent;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;

/** Writes random runs of three nodes that start, talk, restart and stop. */
final class RandomTraces {
  private static final List<String> NODES = List.of("a", "b", "c");

  private RandomTraces() {}

  /** With skew, the nodes' times differ, so time does not follow the order of events. */
  static List<TraceEvent> next(Random random, boolean skewed) {
    int[] skewMs = random.ints(NODES.size(), 0, skewed ? 8 : 1).toArray();
    StringJoiner story = new StringJoiner("\n");
    List<String[]> inFlight = new ArrayList<>();
    Set<String> running = new HashSet<>();
    int nowMs = 0;
    int length = 6 + random.nextInt(random.nextInt(8) == 0 ? 90 : 25);
    for (int step = 0; step < length + 2 * NODES.size(); step++) {
      int index = step < length ? random.nextInt(NODES.size()) : (step - length) / 2;
      String node = NODES.get(index);
      nowMs += random.nextInt(3);
      String line;
      if (running.add(node)) {
        line = "started " + (node.equals("c") ? "right" : "left");
      } else if (step >= length || random.nextInt(25) == 0) {
        line = step >= length && (step - length) % 2 == 0 ? "did y()" : "stopped";
        running.removeIf(name -> name.equals(node) && line.equals("stopped"));
      } else {
        line = action(random, node, inFlight, step);
      }
      story.add(nowMs + skewMs[index] + "ms " + node + " " + line);
    }
    return Story.of(story.toString());
  }

  private static String action(Random random, String node, List<String[]> inFlight, int step) {
    String value = List.of("", ", v: 1", ", v: 2", ", v: 's'", ", v: 't'").get(random.nextInt(5));
    String message = (random.nextBoolean() ? "x" : "y") + "(k: " + random.nextInt(4) + value + ")";
    List<String[]> waiting = inFlight.stream().filter(send -> send[0].equals(node)).toList();
    if (!waiting.isEmpty() && random.nextBoolean()) {
      String[] send = waiting.get(random.nextInt(waiting.size()));
      if (random.nextInt(5) > 0) {
        inFlight.remove(send);
      }
      return send[1];
    } else if (random.nextInt(3) == 0) {
      return "did " + message;
    }
    String peer = NODES.get(random.nextInt(NODES.size()));
    inFlight.add(new String[] {peer, "received " + message + " from " + node + " #m" + step});
    return "sent " + message + " to " + peer + " #m" + step;
  }
}
