package sample.polling;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.codec.string.StringDecoder;
import io.netty.handler.codec.string.StringEncoder;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import sample.shared.Message;

/** Netty, on NIO or on native epoll. */
final class NettyTransport implements Transport {
  private static final int MAX_LINE_BYTES = 4096;

  private final boolean epoll;
  private final EventLoopGroup group;

  NettyTransport(boolean epoll) {
    this.epoll = epoll;
    group =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory("io", true),
            epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  @Override
  public int listen(int port, Listener listener) {
    Channel server =
        new ServerBootstrap()
            .group(group)
            .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
            .childHandler(pipeline(listener))
            .bind(InetAddress.getLoopbackAddress(), port)
            .syncUninterruptibly()
            .channel();
    return ((InetSocketAddress) server.localAddress()).getPort();
  }

  @Override
  public void connect(int port, Listener listener) {
    new Bootstrap()
        .group(group)
        .channel(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
        .handler(pipeline(listener))
        .connect(InetAddress.getLoopbackAddress(), port)
        .syncUninterruptibly();
  }

  private static ChannelInitializer<Channel> pipeline(Listener listener) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        Peer peer =
            message ->
                channel
                    .writeAndFlush(message.json() + "\n")
                    .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        channel
            .pipeline()
            .addLast(
                new LineBasedFrameDecoder(MAX_LINE_BYTES),
                new StringDecoder(UTF_8),
                new StringEncoder(UTF_8),
                new Handler(peer, listener));
      }
    };
  }

  private static final class Handler extends SimpleChannelInboundHandler<String> {
    private final Peer peer;
    private final Listener listener;

    Handler(Peer peer, Listener listener) {
      this.peer = peer;
      this.listener = listener;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      listener.connected(peer);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, String line) {
      listener.received(peer, new Message(line));
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      listener.closed();
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      System.err.println("a connection failed: " + cause.getMessage());
    }
  }
}
