package dev.overhear.internal.checker.decode;

import dev.overhear.internal.checker.trace.Fields;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Drops named fields, at any depth, before anything else sees a message. */
public final class Redaction {
  /** Each starts with a dot, so that it matches whole names at the end of a field's path. */
  private final List<String> suffixes;

  public Redaction(List<String> names) {
    suffixes = names.stream().map(name -> "." + name.toLowerCase(Locale.ROOT)).toList();
  }

  boolean isActive() {
    return !suffixes.isEmpty();
  }

  Decoded applyTo(Decoded decoded) {
    if (!isActive()) {
      return decoded;
    }
    Fields kept = fields(decoded.fields(), "");
    return mentionsAName(kept.get("text")) || mentionsAName(kept.get("body"))
        ? Decoded.failed("it has a redacted name in text that is not taken apart")
        : new Decoded(decoded.type(), kept, decoded.failure());
  }

  private Fields fields(Map<String, @Nullable Object> all, String path) {
    Fields.Builder kept = new Fields.Builder();
    all.forEach(
        (name, value) -> {
          String own = path + "." + name.toLowerCase(Locale.ROOT);
          if (suffixes.stream().noneMatch(own::endsWith)) {
            kept.put(name, value(value, own));
          }
        });
    return kept.build();
  }

  private @Nullable Object value(@Nullable Object value, String path) {
    if (value instanceof List<?> items) {
      return items.stream().<@Nullable Object>map(item -> value(item, path)).toList();
    }
    return value instanceof Fields fields ? fields(fields, path) : value;
  }

  private boolean mentionsAName(@Nullable Object value) {
    return value instanceof String text
        && suffixes.stream()
            .map(suffix -> suffix.substring(suffix.lastIndexOf('.') + 1))
            .anyMatch(text.toLowerCase(Locale.ROOT)::contains);
  }
}
