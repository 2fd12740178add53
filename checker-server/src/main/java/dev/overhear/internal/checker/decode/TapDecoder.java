package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.config.TapConfig;
import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.IOException;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Names the values of one tap's calls, and knows which of them have been seen. */
public final class TapDecoder {
  /** A call's event, and the value that names its peer. */
  public record Call(Decoded decoded, @Nullable String peer) {}

  private final TapConfig config;
  private final Redaction redaction;
  private final BitSet seen = new BitSet();
  private final FlatJson flatJson = new FlatJson();

  /** The agent names each value by the number of its path. */
  private final List<String> keys;

  private boolean called;

  public TapDecoder(TapConfig config, Redaction redaction) {
    this.redaction = redaction;
    this.config = config;
    keys = IntStream.rangeClosed(0, config.fields().size()).mapToObj(String::valueOf).toList();
  }

  public TapConfig config() {
    return config;
  }

  public Call decode(Traffic traffic) {
    byte[] content = new byte[traffic.message().remaining()];
    traffic.message().get(content);
    if (traffic.is(Traffic.UNFRAMED)) {
      return failed(new String(content, UTF_8));
    }
    Decoded flat = flatJson.decode(content, null);
    try {
      return (flat != null ? flat.fields() : JsonValues.parse(content)) instanceof Fields values
          ? name(values)
          : failed("it has no values");
    } catch (IOException e) {
      return failed(JsonValues.complaint(e));
    }
  }

  /** The paths that led nowhere in any call, if there were calls. */
  public List<String> fruitlessPaths() {
    List<String> paths = config.tap().paths();
    return IntStream.range(0, paths.size())
        .filter(i -> called && !seen.get(i))
        .mapToObj(paths::get)
        .toList();
  }

  public boolean wasCalled() {
    return called;
  }

  private Call name(Fields values) {
    called = true;
    for (String key : values.names()) {
      seen.set(Integer.parseInt(key));
    }
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < config.fields().size(); i++) {
      String name = config.fields().get(i);
      Object value = values.getOrDefault(keys.get(i), FieldPath.ABSENT);
      if (name.equals(TapConfig.ALL_FIELDS) && value instanceof Fields all) {
        fields.putAll(all);
      } else if (value != FieldPath.ABSENT) {
        fields.put(name.equals(TapConfig.ALL_FIELDS) ? "value" : name, value);
      }
    }
    String extra = Objects.toString(values.get(keys.get(config.fields().size())), null);
    Decoded decoded =
        new Decoded(config.type() == null ? extra : config.type(), Fields.copyOf(fields), null);
    return new Call(redaction.applyTo(decoded), config.tap().isInPipeline() ? null : extra);
  }

  private Call failed(String why) {
    return new Call(Decoded.failed("in " + config.tap().name() + ", " + why), null);
  }
}
