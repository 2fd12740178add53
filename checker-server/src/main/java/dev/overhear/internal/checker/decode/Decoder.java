package dev.overhear.internal.checker.decode;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.config.Decoding;
import dev.overhear.internal.checker.trace.FieldPath;
import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes the messages of one direction of a channel, on one thread. */
public final class Decoder {

  private final @Nullable String channelName;
  private final Config.Reading reading;
  private final boolean fromServer;
  private final Redaction redaction;
  private final FieldPath typeField;
  private final FlatJson flatJson = new FlatJson();
  private @Nullable HttpFormat http;

  public Decoder(Config.Channel channel, boolean fromServer, Redaction redaction) {
    channelName = channel.name();
    reading = fromServer ? channel.fromServer() : channel.toServer();
    this.fromServer = fromServer;
    this.redaction = redaction;
    typeField = new FieldPath(reading.typeField());
  }

  public @Nullable String channelName() {
    return channelName;
  }

  public Decoded decode(Traffic traffic) {
    if (traffic.is(Traffic.LINK)) {
      return Decoded.NOTHING;
    } else if (traffic.is(Traffic.UNFRAMED)) {
      return Decoded.failed("the stream no longer fits its framing");
    }
    // Only a whole JSON object shows that it did not start before it was first seen.
    if (traffic.is(Traffic.PARTIAL)
        && !traffic.is(Traffic.BINARY | Traffic.HTTP)
        && (!traffic.message().hasRemaining() || traffic.message().get() != '{')) {
      return Decoded.failed("its connection was already open, so its start may be missing");
    }
    Payload payload = Payload.of(traffic, reading.framing());
    Decoding decoding =
        reading.decoding() == Decoding.Plain.GUESSED ? guess(payload, traffic) : reading.decoding();
    // A handshake or a tunnel is not in the channel's protocol.
    boolean foreign = traffic.is(Traffic.BINARY) && reading.framing() != Framing.Plain.GUESSED;
    return redaction.applyTo(decode(foreign ? Decoding.Plain.BYTES : decoding, payload));
  }

  private Decoded decode(Decoding decoding, Payload payload) {
    if (decoding == Decoding.Plain.BYTES) {
      return bytes(payload);
    } else if (decoding instanceof Decoding.Struct struct) {
      return typed(StructFormat.decode(struct, payload), struct.types());
    } else if (payload.cutBytes() > 0) {
      return beforeCut(decoding, payload);
    } else if (decoding instanceof Decoding.Regex regex) {
      return TextFormat.match(regex, payload.bytes());
    } else if (decoding instanceof Decoding.Protobuf protobuf) {
      return typed(ProtobufFormat.decode(protobuf.message(), payload.bytes()), Map.of());
    } else if (decoding instanceof Decoding.Plugin plugin) {
      return PluginFormat.decode(plugin.decoder(), payload.bytes());
    }
    return switch ((Decoding.Plain) decoding) {
      case HTTP -> http().decode(payload.bytes());
      case RESP -> RespFormat.decode(payload.bytes(), fromServer);
      case JSON -> json(payload);
      default -> TextFormat.decode(payload.bytes());
    };
  }

  /** Made late, since most runs need none of Netty's codecs. */
  private HttpFormat http() {
    if (http == null) {
      http = new HttpFormat();
    }
    return http;
  }

  /** What can be told from the start of a message. */
  private Decoded beforeCut(Decoding decoding, Payload payload) {
    Decoded unknown = payload.tooLong();
    Decoded start = unknown;
    if (decoding == Decoding.Plain.JSON) {
      start =
          typed(new Decoded(null, JsonValues.membersBeforeCut(payload.bytes()), null), Map.of());
    } else if (decoding == Decoding.Plain.HTTP) {
      start = http().decode(payload.bytes());
      start = new Decoded(start.type(), Fields.copyOf(start.fields()).without("body"), null);
    }
    return start.type() == null
        ? unknown
        : new Decoded(start.type(), start.fields(), unknown.failure());
  }

  private Decoding guess(Payload payload, Traffic traffic) {
    if (traffic.is(Traffic.HTTP | Traffic.RESP)) {
      return traffic.is(Traffic.HTTP) ? Decoding.Plain.HTTP : Decoding.Plain.RESP;
    }
    // A chunk may end anywhere, so it is no text even where it looks like it.
    boolean whole = traffic.is(Traffic.DATAGRAM) || !(reading.framing() instanceof Framing.Plain);
    if (whole
        ? Payload.isBinary(payload.bytes())
        : traffic.is(Traffic.BINARY)
            || reading.framing() == Framing.Plain.CHUNKS
            || reading.framing() == Framing.Plain.DATAGRAM) {
      return Decoding.Plain.BYTES;
    }
    return payload.firstNonBlank() == '{' ? Decoding.Plain.JSON : Decoding.Plain.TEXT;
  }

  private static Decoded bytes(Payload payload) {
    byte[] bytes = payload.bytes();
    String hex =
        HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, Traffic.BINARY_SAMPLE_BYTES));
    return new Decoded(
        "bytes",
        new Fields.Builder().put("size", bytes.length + payload.cutBytes()).put("hex", hex).build(),
        null);
  }

  private Decoded json(Payload payload) {
    if (payload.firstNonBlank() == 0) {
      return Decoded.NOTHING;
    }
    Decoded flat = flatJson.decode(payload.bytes(), reading.typeField());
    if (flat != null) {
      return flat;
    }
    try {
      Object value = JsonValues.parse(payload.bytes());
      return value instanceof Fields fields
          ? typed(new Decoded("json", fields, null), Map.of())
          : new Decoded("json", Fields.of("value", value), null);
    } catch (IOException e) {
      // Both the text and the parser's complaint could show what is to be redacted.
      if (redaction.isActive()) {
        return Decoded.failed("it is not JSON");
      }
      return reading.decoding() == Decoding.Plain.GUESSED
          ? TextFormat.decode(payload.bytes())
          : Decoded.failed("it is not JSON: " + JsonValues.complaint(e));
    }
  }

  /** Takes the type out of the fields, where they have one. */
  private Decoded typed(Decoded decoded, Map<String, String> names) {
    Object type = typeField.in(decoded.fields());
    return type instanceof String || type instanceof Number
        ? new Decoded(
            names.getOrDefault(type.toString(), type.toString()),
            Fields.copyOf(decoded.fields()).without(reading.typeField()),
            decoded.failure())
        : decoded;
  }
}
