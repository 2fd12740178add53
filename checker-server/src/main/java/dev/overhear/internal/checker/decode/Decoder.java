package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decodes the messages of one channel. */
public final class Decoder {
  private static final int HEX_BYTES = 64;

  private final Config.Channel channel;
  private final FieldPath typeField;

  public Decoder(Config.Channel channel) {
    this.channel = channel;
    typeField = new FieldPath(channel.typeField());
  }

  public @Nullable String channelName() {
    return channel.name();
  }

  public Decoded decode(Traffic traffic) {
    Decoded decoded = decodeWhole(traffic);
    // Only a whole JSON object shows that it did not start before it was first seen.
    boolean doubtful =
        traffic.is(Traffic.PARTIAL)
            && !traffic.is(Traffic.BINARY)
            && (!traffic.message().hasRemaining() || traffic.message().get() != '{');
    return doubtful
        ? Decoded.failed("its connection was already open, so its start may be missing")
        : decoded;
  }

  private Decoded decodeWhole(Traffic traffic) {
    if (traffic.is(Traffic.LINK)) {
      return Decoded.NOTHING;
    } else if (traffic.is(Traffic.UNFRAMED)) {
      return Decoded.failed("the stream no longer fits its framing");
    }
    byte[] content = new byte[traffic.message().remaining()];
    traffic.message().get(content);
    long cutBytes = traffic.size() - content.length;
    byte[] payload = payloadOf(content, cutBytes > 0, traffic);
    Config.Decoding decoding =
        channel.decoding() == Config.Decoding.GUESSED
            ? guess(payload, traffic)
            : channel.decoding();
    if (decoding == Config.Decoding.BYTES) {
      return bytes(payload, payload.length + cutBytes);
    } else if (cutBytes > 0) {
      return Decoded.failed(
          "it was cut at the content-limit of " + Words.count(content.length, "byte"));
    } else if (decoding == Config.Decoding.TEXT) {
      return text(payload);
    }
    Decoded json = json(payload);
    return json.failure() != null && channel.decoding() == Config.Decoding.GUESSED
        ? text(payload)
        : json;
  }

  /** The message without what its framing added. */
  private byte[] payloadOf(byte[] content, boolean cut, Traffic traffic) {
    boolean datagram = traffic.is(Traffic.DATAGRAM);
    boolean binary = traffic.is(Traffic.BINARY) || (datagram && isBinary(content));
    Framing framing = channel.framing();
    int end = content.length;
    if (!cut
        && !binary
        && (framing.style() == Framing.Style.LINES || framing.style() == Framing.Style.GUESSED)) {
      end -= end > 0 && content[end - 1] == '\n' ? 1 : 0;
      end -= end > 0 && content[end - 1] == '\r' ? 1 : 0;
    }
    return Arrays.copyOfRange(content, datagram ? 0 : Math.min(framing.size(), end), end);
  }

  private Config.Decoding guess(byte[] payload, Traffic traffic) {
    // A chunk may end anywhere, so it is no text even where it looks like it.
    boolean whole =
        traffic.is(Traffic.DATAGRAM) || channel.framing().style() == Framing.Style.LENGTH_PREFIXED;
    if (whole
        ? isBinary(payload)
        : traffic.is(Traffic.BINARY) || channel.framing().style() == Framing.Style.CHUNKS) {
      return Config.Decoding.BYTES;
    }
    int first =
        IntStream.range(0, payload.length)
            .map(i -> payload[i])
            .filter(next -> !Character.isWhitespace(next))
            .findFirst()
            .orElse(0);
    return first == '{' ? Config.Decoding.JSON : Config.Decoding.TEXT;
  }

  private static boolean isBinary(byte[] bytes) {
    return new String(bytes, UTF_8)
        .chars()
        .anyMatch(
            next ->
                next == '\ufffd' || (next < ' ' && next != '\t' && next != '\r' && next != '\n'));
  }

  private static Decoded text(byte[] payload) {
    return new Decoded("text", Fields.of("text", new String(payload, UTF_8)), null);
  }

  private static Decoded bytes(byte[] payload, long size) {
    String hex = HexFormat.of().formatHex(payload, 0, Math.min(payload.length, HEX_BYTES));
    return new Decoded(
        "bytes", new Fields.Builder().put("size", size).put("hex", hex).build(), null);
  }

  private Decoded json(byte[] payload) {
    if (IntStream.range(0, payload.length).allMatch(i -> Character.isWhitespace(payload[i]))) {
      return Decoded.NOTHING;
    }
    Object value;
    try (JsonParser parser = JsonValues.FACTORY.createParser(payload)) {
      value = JsonValues.readOnly(parser);
    } catch (IOException e) {
      return Decoded.failed("it is not JSON: " + JsonValues.complaint(e));
    }
    if (!(value instanceof Fields fields)) {
      return new Decoded("json", Fields.of("value", value), null);
    }
    Object type = typeField.in(fields);
    return type instanceof String || type instanceof Number
        ? new Decoded(type.toString(), fields.without(channel.typeField()), null)
        : new Decoded("json", fields, null);
  }
}
