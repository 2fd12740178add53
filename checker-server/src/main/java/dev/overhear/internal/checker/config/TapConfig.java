package dev.overhear.internal.checker.config;

import dev.overhear.internal.checker.files.Yaml;
import dev.overhear.internal.protocol.message.Tap;
import dev.overhear.property.Event;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A tap, and the event that each call becomes.
 *
 * @param fields names the tap's paths, in order. One more path names a method's peer, or the class
 *     of an object in a pipeline
 * @param type null for the name of that class
 */
public record TapConfig(Tap tap, Event.Kind kind, @Nullable String type, List<String> fields) {
  /** The name of a path whose value's own fields are the event's. */
  public static final String ALL_FIELDS = "*";

  private static final List<String> KEYS =
      List.of("method", "netty", "at", "kind", "type", "fields", "peer");
  private static final Pattern METHOD =
      Pattern.compile("([^#()\\s]+)#([^#()<>.\\s]+)(\\([^()]*\\))?");

  /** An entry with several methods gives a tap for each. */
  static Stream<TapConfig> read(Yaml item) {
    if (item.map(KEYS).containsKey("netty")) {
      return readNetty(item.map(List.of("netty", "type", "fields")), item.required("netty"));
    }
    Yaml methods = item.required("method");
    if (methods.list().isEmpty()) {
      throw methods.error("'method' is empty; name one, such as com.acme.Lock#acquire");
    }
    return methods.list().stream().map(method -> read(item.map(KEYS), method(method)));
  }

  private static TapConfig read(Map<String, Yaml> keys, Matcher method) {
    Yaml kindWord = keys.get("kind");
    Event.Kind kind =
        kindWord == null
            ? Event.Kind.DID
            : Event.Kind.valueOf(
                kindWord.oneOf(List.of("did", "sent", "received")).toUpperCase(Locale.ROOT));
    Yaml at = keys.get("at");
    boolean atExit =
        at == null ? kind != Event.Kind.SENT : at.oneOf(List.of("entry", "exit")).equals("exit");
    Yaml fieldMap = keys.get("fields");
    Map<String, Yaml> fields = fieldMap == null ? Map.of() : fieldMap.entries();
    List<Yaml> paths = new ArrayList<>(fields.values());
    Yaml peer = keys.get("peer");
    if (peer != null && kind == Event.Kind.DID) {
      throw peer.error("only a message has a peer; add 'kind: sent' or 'kind: received'");
    } else if (peer != null) {
      paths.add(peer);
    }
    Yaml type = keys.get("type");
    return new TapConfig(
        new Tap(
            method.group(1),
            method.group(2),
            Objects.toString(method.group(3), "").replaceAll("\\s", ""),
            atExit,
            peer == null ? carrierOf(kind, atExit) : Tap.Carrier.NONE,
            paths.stream().map(path -> path(path, atExit)).toList()),
        kind,
        type == null ? method.group(2) : type.text(),
        List.copyOf(fields.keySet()));
  }

  private static Stream<TapConfig> readNetty(Map<String, Yaml> keys, Yaml className) {
    if (!className.text().matches("[^#()\\s]+")) {
      throw className.error("'netty' takes a class or interface, such as com.acme.Message");
    }
    Yaml fieldMap = keys.get("fields");
    Map<String, String> fields = new LinkedHashMap<>();
    if (fieldMap == null) {
      fields.put(ALL_FIELDS, "this");
    } else {
      fieldMap.entries().forEach((name, path) -> fields.put(name, path(path, true)));
    }
    List<String> paths = Stream.concat(fields.values().stream(), Stream.of("this.class")).toList();
    Yaml type = keys.get("type");
    return Stream.of(Event.Kind.SENT, Event.Kind.RECEIVED)
        .map(
            kind ->
                new TapConfig(
                    new Tap(
                        className.text(),
                        "",
                        "",
                        false,
                        kind == Event.Kind.SENT
                            ? Tap.Carrier.PIPELINE_OUT
                            : Tap.Carrier.PIPELINE_IN,
                        paths),
                    kind,
                    type == null ? null : type.text(),
                    List.copyOf(fields.keySet())));
  }

  private static Matcher method(Yaml name) {
    Matcher method = METHOD.matcher(name.text());
    if (!method.matches()) {
      throw name.error(
          "a method is CLASS#NAME or CLASS#NAME(TYPES), such as com.acme.Lock#acquire; not '"
              + name.text()
              + "'");
    } else if (method.group(1).matches("(java|jdk|sun)\\..*")) {
      throw name.error(
          "the JDK's own methods cannot be tapped, since the agent uses them too; tap their"
              + " caller");
    }
    return method;
  }

  private static Tap.Carrier carrierOf(Event.Kind kind, boolean atExit) {
    return switch (kind) {
      case SENT -> atExit ? Tap.Carrier.LAST_WRITTEN : Tap.Carrier.NEXT_WRITTEN;
      case RECEIVED -> Tap.Carrier.LAST_READ;
      default -> Tap.Carrier.NONE;
    };
  }

  private static String path(Yaml path, boolean atExit) {
    List<String> ways = Stream.of(path.text().split("\\|", -1)).map(String::strip).toList();
    for (String way : ways) {
      if (!way.matches(Tap.PATH)) {
        throw path.error(
            "'"
                + way
                + "' is no path; start with this, arg0, arg1, ... or return, and go on with .FIELD"
                + " or [INDEX]. Methods are never called");
      } else if (!atExit && way.startsWith("return")) {
        throw path.error("there is no return value on entry; add 'at: exit'");
      }
    }
    return String.join("|", ways);
  }
}
