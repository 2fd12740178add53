package dev.overhear.internal.benchmark.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.LongAdder;

/**
 * A Netty HTTP server with one event loop. It prints its port, and for each line on stdin how many
 * requests it has answered.
 */
public final class HelloServer extends SimpleChannelInboundHandler<LastHttpContent> {
  private static final byte[] BODY = "Hello, World!".getBytes(UTF_8);
  private static final LongAdder ANSWERED = new LongAdder();

  private HelloServer() {}

  public static void main(String[] arguments) throws IOException {
    Channel server =
        new ServerBootstrap()
            .group(
                new MultiThreadIoEventLoopGroup(
                    1, new DefaultThreadFactory("io", true), NioIoHandler.newFactory()))
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel client) {
                    client.pipeline().addLast(new HttpServerCodec(), new HelloServer());
                  }
                })
            .bind(InetAddress.getLoopbackAddress(), 0)
            .syncUninterruptibly()
            .channel();
    System.out.println(((InetSocketAddress) server.localAddress()).getPort());
    BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    while (commands.readLine() != null) {
      System.out.println(ANSWERED.sum());
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A failure goes to the exception handler.
  protected void channelRead0(ChannelHandlerContext context, LastHttpContent end) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, HttpResponseStatus.OK, Unpooled.wrappedBuffer(BODY));
    response.headers().setInt(HttpHeaderNames.CONTENT_LENGTH, BODY.length);
    context.writeAndFlush(response, context.voidPromise());
    ANSWERED.increment();
  }

  @Override
  @SuppressWarnings(
      "FutureReturnValueIgnored") // The load generator resets its connections at the end.
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    context.close();
  }
}
