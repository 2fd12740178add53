package dev.overhear.internal.checker.report;

import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.internal.checker.trace.TraceSink;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Writes a first spec, from the messages that a trace has. */
public final class StarterSpec implements TraceSink {
  private static final int MAX_TYPES = 200;
  private static final int STATED_TYPES = 5;
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
  private static final Pattern KEY = Pattern.compile("(?i).*(id|seq|key|index|number|exchange)");

  private static final class Type {
    final Set<String> fields = new LinkedHashSet<>();
    boolean sentToNode;
    boolean receivedFromNode;
    boolean strangers;
  }

  private final Set<String> nodes = new HashSet<>();
  private final Set<String> roles = new TreeSet<>();
  private final Map<String, Type> types = new LinkedHashMap<>();

  @Override
  public void declare(String node) {
    nodes.add(node);
  }

  @Override
  public void accept(TraceEntry entry) {
    if (!(entry instanceof TraceEvent event)) {
      return;
    }
    Optional.ofNullable(event.role()).ifPresent(roles::add);
    String name = event.type();
    if (name != null
        && (event.isSend() || event.isReceive())
        && (types.size() < MAX_TYPES || types.containsKey(name))) {
      Type type = types.get(name);
      if (type == null) {
        type = new Type();
        type.fields.addAll(event.fields().keySet());
        types.put(name, type);
      }
      type.fields.retainAll(event.fields().keySet());
      type.strangers |= !nodes.contains(event.peer());
      type.sentToNode |= event.isSend();
      type.receivedFromNode |= event.isReceive();
    }
  }

  public String text() {
    StringBuilder spec =
        new StringBuilder("# A first spec. Add the promises that your protocol makes.\n");
    spec.append(
        "# Check it with: overhear run --config overhear.yaml --spec overhear.spec -- COMMAND\n\n");
    spec.append("keep 10m   # how far back a check looks\n\n");
    spec.append("safety no_crash \"no node dies\":\n  no _ stopped(clean: false)\n");
    types.entrySet().stream()
        .filter(
            type ->
                type.getValue().sentToNode
                    && type.getValue().receivedFromNode
                    && !type.getValue().strangers
                    && !type.getKey().equals("bytes"))
        .limit(STATED_TYPES)
        .forEach(type -> spec.append(promisesOf(type.getKey(), type.getValue())));
    if (types.isEmpty()) {
      return spec.append(
              """

              # 'overhear run --record run.rec -- COMMAND' and 'overhear inspect run.rec' show your types and fields. Then, say:
              #
              # safety asked: each s sent response(id) to c has some s received request(id) from c
              # liveness answered: each c sent request(id) has within 2s some c received response(id)
              """)
          .toString();
    }
    spec.append("\n# Roles: ")
        .append(Words.printable(String.join(", ", roles)))
        .append("\n# Messages:\n");
    types.forEach(
        (name, type) ->
            spec.append("#   ")
                .append(Words.printable(name + "(" + String.join(", ", type.fields) + ")"))
                .append('\n'));
    return spec.toString();
  }

  private static String promisesOf(String name, Type type) {
    String key =
        type.fields.stream()
            .filter(field -> KEY.matcher(field).matches())
            .findFirst()
            .map(field -> label(field) + ": key")
            .orElse("");
    String message = label(name) + "(" + key + ")";
    return "\nsafety "
        + label(name + "_has_a_sender")
        + ":\n  each b received "
        + message
        + " from a has some a sent "
        + message
        + " to b\n"
        + "\nliveness "
        + label(name + "_arrives")
        + ":\n  each a sent "
        + message
        + " to b has within 5s some b received "
        + message
        + " from a\n";
  }

  private static String label(String name) {
    return NAME.matcher(name).matches() && !name.equals("_") ? name : JsonValues.text(name);
  }
}
