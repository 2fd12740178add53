package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import dev.overhear.internal.checker.config.TapConfig;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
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
  private boolean called;

  public TapDecoder(TapConfig config, Redaction redaction) {
    this.redaction = redaction;
    this.config = config;
  }

  public TapConfig config() {
    return config;
  }

  public Call decode(Traffic traffic) {
    String content = UTF_8.decode(traffic.message()).toString();
    if (traffic.is(Traffic.UNFRAMED)) {
      return failed(content);
    }
    try (JsonParser parser = JsonValues.FACTORY.createParser(content)) {
      return JsonValues.readOnly(parser) instanceof Fields values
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

  private Call name(Fields values) {
    called = true;
    Fields.Builder fields = new Fields.Builder();
    String peer = null;
    for (int i = 0; i < config.tap().paths().size(); i++) {
      String key = String.valueOf(i);
      if (values.containsKey(key)) {
        seen.set(i);
        if (i < config.fields().size()) {
          fields.put(config.fields().get(i), values.get(key));
        } else {
          peer = Objects.toString(values.get(key), null);
        }
      }
    }
    return new Call(redaction.applyTo(new Decoded(config.type(), fields.build(), null)), peer);
  }

  private Call failed(String why) {
    return new Call(Decoded.failed("in " + config.tap().name() + ", " + why), null);
  }
}
