package dev.overhear.internal.it.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.netty.shaded.io.netty.buffer.ByteBufAllocator;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslContextBuilder;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslProvider;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.KeyStore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManagerFactory;

/**
 * An {@code SSLSocket} sends two lines to a Netty server, which echoes them, and prints the echo.
 */
@SuppressWarnings("deprecation")
public final class TlsTalker {
  private TlsTalker() {}

  /** Takes a key store, and whose engine the server uses: {@code jdk} or {@code openssl}. */
  public static void main(String[] arguments) throws Exception {
    char[] password = "password".toCharArray();
    KeyStore store = KeyStore.getInstance(new File(arguments[0]), password);
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    SSLEngine engine =
        arguments[1].equals("jdk")
            ? context.createSSLEngine()
            : SslContextBuilder.forServer(keys)
                .sslProvider(SslProvider.OPENSSL)
                .build()
                .newEngine(ByteBufAllocator.DEFAULT);
    engine.setUseClientMode(false);
    InetSocketAddress server = serve(engine);

    try (Socket client =
        context.getSocketFactory().createSocket(server.getAddress(), server.getPort())) {
      client.getOutputStream().write("{\"type\":\"a\"}\n{\"ty".getBytes(UTF_8));
      client.getOutputStream().write("pe\":\"b\"}\n".getBytes(UTF_8));
      new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8))
          .lines()
          .limit(2)
          .forEach(System.out::println);
    }
  }

  private static InetSocketAddress serve(SSLEngine engine) throws InterruptedException {
    ChannelInboundHandlerAdapter echo =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void channelRead(ChannelHandlerContext context, Object bytes) {
            context.writeAndFlush(bytes);
          }

          @Override
          public void exceptionCaught(ChannelHandlerContext context, Throwable clientHasGone) {
            context.close();
          }
        };
    return (InetSocketAddress)
        new ServerBootstrap()
            .group(new NioEventLoopGroup(1, new DefaultThreadFactory("netty", true)))
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    channel.pipeline().addLast(new SslHandler(engine), echo);
                  }
                })
            .bind(InetAddress.getLoopbackAddress(), 0)
            .sync()
            .channel()
            .localAddress();
  }
}
