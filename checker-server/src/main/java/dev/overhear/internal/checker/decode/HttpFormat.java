package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.checker.trace.Symbols;
import dev.overhear.internal.protocol.link.ReliableStream;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseDecoder;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.ReferenceCountUtil;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes whole HTTP/1 requests and responses, on one thread. */
final class HttpFormat {
  private static final byte[] VERSION = "HTTP/".getBytes(UTF_8);
  private static final HttpDecoderConfig LIMITS =
      new HttpDecoderConfig()
          .setMaxInitialLineLength(ReliableStream.MAX_MESSAGE_BYTES)
          .setMaxHeaderSize(ReliableStream.MAX_MESSAGE_BYTES)
          .setStrictLineParsing(false);

  /**
   * For requests and for responses. Each is used again for as long as its messages leave nothing
   * behind.
   */
  private final @Nullable EmbeddedChannel[] channels = new EmbeddedChannel[2];

  private boolean complete;
  private int headsBegun;

  Decoded decode(byte[] payload) {
    int side = isResponse(payload) ? 1 : 0;
    EmbeddedChannel channel = channels[side];
    if (channel == null) {
      channel = new EmbeddedChannel(side == 1 ? new Responses() : new Requests());
    }
    ByteBuf bytes = Unpooled.wrappedBuffer(payload);
    complete = false;
    headsBegun = 0;
    try {
      channel.writeInbound(bytes);
      return read(channel);
    } catch (RuntimeException e) {
      complete = false;
      return Decoded.failed("it is not HTTP: " + e.getClass().getSimpleName());
    } finally {
      channels[side] = complete && !bytes.isReadable() ? channel : null;
      if (channels[side] == null) {
        channel.finishAndReleaseAll();
      }
    }
  }

  private static boolean isResponse(byte[] payload) {
    int start = 0;
    while (start < payload.length && Character.isWhitespace(payload[start])) {
      start++;
    }
    return Arrays.equals(
        payload,
        start,
        Math.min(payload.length, start + VERSION.length),
        VERSION,
        0,
        VERSION.length);
  }

  private Decoded read(EmbeddedChannel channel) {
    HttpMessage head = null;
    boolean valid = true;

    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (HttpObject part = channel.readInbound(); part != null; part = channel.readInbound()) {
      valid &= part.decoderResult().isSuccess();
      head = head == null && part instanceof HttpMessage message ? message : head;
      if (part instanceof HttpContent content) {
        body.writeBytes(ByteBufUtil.getBytes(content.content()));
      }
      complete = part instanceof LastHttpContent;
      ReferenceCountUtil.release(part);
    }
    complete &= valid && headsBegun == 1 && !isUpgrade(head);
    return head == null || !valid
        ? Decoded.failed("it is not valid HTTP")
        : describe(head, body.toByteArray());
  }

  private static boolean isUpgrade(@Nullable HttpMessage head) {
    return head instanceof HttpResponse response
        && response.status().equals(HttpResponseStatus.SWITCHING_PROTOCOLS);
  }

  private static Decoded describe(HttpMessage head, byte[] body) {
    Fields.Builder fields = new Fields.Builder();
    if (head instanceof HttpRequest request) {
      QueryStringDecoder target = new QueryStringDecoder(request.uri());
      Fields.Builder query = new Fields.Builder();
      target
          .parameters()
          .forEach((name, values) -> query.put(name, TextFormat.valueOf(String.join(",", values))));
      fields
          .put("method", request.method().name())
          .put("path", target.path())
          .put("query", query.build());
    } else if (head instanceof HttpResponse response) {
      fields.put("status", (long) response.status().code());
    }
    Map<String, @Nullable Object> headers = new LinkedHashMap<>();
    for (Map.Entry<String, String> header : head.headers()) {
      headers.merge(
          Symbols.of(header.getKey().toLowerCase(Locale.ROOT)),
          header.getValue(),
          (first, next) -> first + ", " + next);
    }
    fields.put("headers", Fields.copyOf(headers));
    boolean compressed =
        body.length > 0
            && !head.headers().get("content-encoding", "identity").equalsIgnoreCase("identity");
    if (!compressed) {
      fields.put("body", bodyOf(body));
    }
    return new Decoded(
        head instanceof HttpRequest ? "request" : "response",
        fields.build(),
        compressed ? "its body is compressed" : null);
  }

  // Clients often mislabel JSON, so the content type is not asked.
  private static @Nullable Object bodyOf(byte[] body) {
    String text = Payload.readable(body);
    try {
      String start = text.stripLeading();
      return start.startsWith("{") || start.startsWith("[") ? JsonValues.parse(body) : text;
    } catch (IOException notJson) {
      return text;
    }
  }

  private final class Requests extends HttpRequestDecoder {
    Requests() {
      super(LIMITS);
    }

    @Override
    protected HttpMessage createMessage(String[] firstLine) throws Exception {
      headsBegun++;
      return super.createMessage(firstLine);
    }
  }

  private final class Responses extends HttpResponseDecoder {
    Responses() {
      super(LIMITS);
    }

    @Override
    protected HttpMessage createMessage(String[] firstLine) {
      headsBegun++;
      return super.createMessage(firstLine);
    }
  }
}
