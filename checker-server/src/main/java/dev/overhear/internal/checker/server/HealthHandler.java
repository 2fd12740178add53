package dev.overhear.internal.checker.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.hub.Hub;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;

/** Answers {@code GET /health}. It tells counts, and nothing of the users' data. */
final class HealthHandler extends SimpleChannelInboundHandler<HttpRequest> {
  private final Hub hub;

  /** It must run on the hub's event loop. */
  HealthHandler(Hub hub) {
    this.hub = hub;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
    boolean found = new QueryStringDecoder(request.uri()).rawPath().equals("/health");
    String body =
        found
            ? "{\"status\":\"ok\",\"agents\":"
                + hub.agents()
                + ",\"rejectedDatagrams\":"
                + hub.rejected()
                + "}\n"
            : "{\"error\":\"no such route; try /health\"}\n";
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            found ? HttpResponseStatus.OK : HttpResponseStatus.NOT_FOUND,
            Unpooled.copiedBuffer(body, UTF_8));
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, "application/json")
        .set(HttpHeaderNames.CONNECTION, "close")
        .setInt(HttpHeaderNames.CONTENT_LENGTH, response.content().readableBytes());
    context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do for this client.
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
