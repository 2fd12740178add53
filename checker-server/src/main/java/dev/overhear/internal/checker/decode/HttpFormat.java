package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.trace.Fields;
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
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.ReferenceCountUtil;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One whole HTTP/1 request or response. */
final class HttpFormat {
  private HttpFormat() {}

  static Decoded decode(byte[] payload) {
    HttpDecoderConfig limits =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(payload.length + 1)
            .setMaxHeaderSize(payload.length + 1)
            .setStrictLineParsing(false);
    boolean response = new String(payload, UTF_8).stripLeading().startsWith("HTTP/");
    EmbeddedChannel channel =
        new EmbeddedChannel(
            response ? new HttpResponseDecoder(limits) : new HttpRequestDecoder(limits));
    try {
      channel.writeInbound(Unpooled.wrappedBuffer(payload));
      return read(channel);
    } catch (RuntimeException e) {
      return Decoded.failed("it is not HTTP: " + e.getClass().getSimpleName());
    } finally {
      channel.finishAndReleaseAll();
    }
  }

  private static Decoded read(EmbeddedChannel channel) {
    HttpMessage head = null;
    boolean valid = true;
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (HttpObject part = channel.readInbound(); part != null; part = channel.readInbound()) {
      valid &= part.decoderResult().isSuccess();
      head = head == null && part instanceof HttpMessage message ? message : head;
      if (part instanceof HttpContent content) {
        body.writeBytes(ByteBufUtil.getBytes(content.content()));
      }
      ReferenceCountUtil.release(part);
    }
    return head == null || !valid
        ? Decoded.failed("it is not valid HTTP")
        : describe(head, body.toByteArray());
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
    for (String name : head.headers().names()) {
      headers.put(name.toLowerCase(Locale.ROOT), String.join(", ", head.headers().getAll(name)));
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
      return text.stripLeading().matches("(?s)[\\[{].*") ? JsonValues.parse(body) : text;
    } catch (IOException notJson) {
      return text;
    }
  }
}
