package dev.overhear.internal.checker.text;

import dev.overhear.internal.checker.trace.TraceEvent;
import dev.overhear.property.Event;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts values and events into words. */
public final class Words {
  private static final int MAX_VALUE_CHARS = 80;
  private static final int MAX_FIELDS = 8;

  private Words() {}

  /** Such as {@code 1 event} or {@code 2,000 events}. */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Such as {@code 127.0.0.1:7470} or {@code [::1]:7470}. */
  public static String address(InetSocketAddress address) {
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  /** A value as a spec would write it, cut where it is long. */
  public static String value(@Nullable Object value) {
    String text = String.valueOf(value);
    String cut =
        text.length() > MAX_VALUE_CHARS ? text.substring(0, MAX_VALUE_CHARS) + "..." : text;
    return value instanceof String ? '"' + cut + '"' : cut;
  }

  public static String witness(Map<String, @Nullable Object> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + " = " + value(entry.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** Such as {@code p sent outcome(id: 7) to r1}. */
  public static String event(TraceEvent event) {
    if (event.kind() == Event.Kind.FAULT && event.fields().get("action") instanceof String action) {
      return fault(event, action);
    }
    StringBuilder text =
        new StringBuilder(event.node()).append(' ').append(TraceEvent.wordFor(event.kind()));
    if (event.type() != null) {
      text.append(' ').append(event.type());
    }
    if (event.type() != null || !event.fields().isEmpty()) {
      text.append(
          event.fields().entrySet().stream()
              .limit(MAX_FIELDS)
              .map(field -> field.getKey() + ": " + value(field.getValue()))
              .collect(
                  Collectors.joining(
                      ", ", "(", event.fields().size() > MAX_FIELDS ? ", ...)" : ")")));
    }
    if (event.peer() != null) {
      text.append(event.isReceive() ? " from " : " to ").append(event.peer());
    }
    return text.toString();
  }

  /** Message content reaches terminals, where control characters would be commands. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (Character.isISOControl(next)) {
        safe.append(String.format("\\x%02x", (int) next));
      } else {
        safe.append(next);
      }
    }
    return safe.toString();
  }

  /** Such as {@code fault: drop reply from r3 to p (rule 1)}. */
  private static String fault(TraceEvent event, String action) {
    String what =
        event.peer() == null ? "" : Objects.requireNonNullElse(event.type(), "bytes") + " from ";
    return "fault: "
        + action
        + " "
        + what
        + event.node()
        + (event.peer() == null ? "" : " to " + event.peer())
        + (event.fields().get("by") instanceof Long micros
            ? String.format(Locale.ROOT, " by %.1f ms", micros / 1_000.0)
            : "")
        + (event.fields().containsKey("rule") ? " (rule " + event.fields().get("rule") + ")" : "");
  }
}
