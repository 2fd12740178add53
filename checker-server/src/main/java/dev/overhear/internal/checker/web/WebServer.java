package dev.overhear.internal.checker.web;

import dev.overhear.internal.checker.server.Binding;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves the routes, on a thread of its own. Each connection gets one answer. */
public final class WebServer implements AutoCloseable {
  private static final int MAX_CONNECTIONS = 256;
  private static final long CONNECTION_SECONDS = 60;

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("overhear-web", true), NioIoHandler.newFactory());
  private final Guard guard;
  private final Routes routes;
  private final InetSocketAddress address;
  private int connections;

  /** The supplier gives null while the checker is starting. */
  public WebServer(InetSocketAddress wanted, Supplier<@Nullable Status> status) {
    guard = new Guard(wanted);
    routes = new Routes(status);
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel client) {
                    admit(client);
                  }
                });
    address =
        (InetSocketAddress)
            Binding.of(bootstrap.bind(wanted), "HTTP", wanted, "--http").localAddress();
  }

  public String url(String path) {
    InetSocketAddress reachable =
        address.getAddress().isAnyLocalAddress()
            ? new InetSocketAddress(InetAddress.getLoopbackAddress(), address.getPort())
            : address;
    return "http://" + Words.address(reachable) + path;
  }

  public String pageUrl() {
    return url("/?token=" + guard.token);
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // Nothing is left to do for a client that is closed.
  private void admit(Channel client) {
    Future<?> timeout =
        loop.schedule(
            () -> client.close(),
            ++connections > MAX_CONNECTIONS ? 0 : CONNECTION_SECONDS,
            TimeUnit.SECONDS);
    client
        .closeFuture()
        .addListener(
            closed -> {
              connections--;
              timeout.cancel(false);
            });
    client.pipeline().addLast(new HttpServerCodec(), new Handler());
  }

  private Reply answer(HttpRequest request) {
    if (request.decoderResult().isFailure()) {
      return Reply.error(Reply.BAD_REQUEST, "this is no HTTP request");
    } else if (!request.method().equals(HttpMethod.GET)
        && !request.method().equals(HttpMethod.HEAD)) {
      return Reply.error(Reply.WRONG_METHOD, "only GET is served");
    }
    try {
      QueryStringDecoder uri = new QueryStringDecoder(request.uri());
      Map<String, String> query = new HashMap<>();
      uri.parameters().forEach((name, values) -> query.put(name, values.get(0)));
      Reply refusal = guard.check(request.headers(), query.get("token"), Routes.isOpen(uri.path()));
      return refusal != null ? refusal : routes.answer(uri.path(), query);
    } catch (IllegalArgumentException | InputException e) {
      return Reply.error(Reply.BAD_REQUEST, String.valueOf(e.getMessage()));
    } catch (IOException | CompletionException | RejectedExecutionException e) {
      return Reply.error(Reply.UNAVAILABLE, "the checker is stopping");
    }
  }

  private final class Handler extends SimpleChannelInboundHandler<HttpRequest> {
    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpRequest request) {
      Reply reply = answer(request);
      FullHttpResponse response =
          new DefaultFullHttpResponse(
              HttpVersion.HTTP_1_1,
              HttpResponseStatus.valueOf(reply.status()),
              Unpooled.wrappedBuffer(reply.body()));
      response
          .headers()
          .set("Content-Type", reply.contentType())
          .setInt("Content-Length", reply.body().length)
          .set("Connection", "close")
          .set("Cache-Control", "no-store")
          .set("Referrer-Policy", "no-referrer")
          .set("X-Content-Type-Options", "nosniff")
          .set("X-Frame-Options", "DENY");
      context.writeAndFlush(response).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do for this client.
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }
  }
}
