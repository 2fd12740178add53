package dev.overhear.internal.it.programs;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.ByteToMessageCodec;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.stream.Stream;

/**
 * Sends itself objects through a pipeline of several handlers, one of them twice, and then one on a
 * closed channel.
 */
@SuppressWarnings("deprecation")
public final class NettyObjects {
  /** What the tests tap. */
  public interface Message {}

  record Ping(int id) implements Message {}

  private static final Semaphore ARRIVED = new Semaphore(0);

  private NettyObjects() {}

  public static void main(String[] arguments) throws InterruptedException {
    boolean epoll = arguments[0].equals("epoll");
    ThreadFactory daemons = new DefaultThreadFactory("netty", true);
    EventLoopGroup group =
        epoll ? new EpollEventLoopGroup(1, daemons) : new NioEventLoopGroup(1, daemons);
    Channel server =
        new ServerBootstrap()
            .group(group)
            .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
            .childHandler(pipeline())
            .bind(InetAddress.getLoopbackAddress(), 0)
            .sync()
            .channel();
    Channel client =
        new Bootstrap()
            .group(group)
            .channel(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
            .handler(pipeline())
            .connect(server.localAddress())
            .sync()
            .channel();
    Ping first = new Ping(1);
    Stream.of(first, new Ping(2), first).forEach(client::writeAndFlush);
    ARRIVED.acquire(3);
    client.close().sync();
    // This one is likely to get the descriptor that has just been closed.
    new Bootstrap()
        .group(group)
        .channel(client.getClass())
        .handler(pipeline())
        .connect(server.localAddress())
        .sync();
    client.writeAndFlush(new Ping(9)).await();
  }

  private static ChannelInitializer<Channel> pipeline() {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        channel
            .pipeline()
            .addLast(
                new Codec(),
                new Forwarder(),
                new Forwarder(),
                new SimpleChannelInboundHandler<Ping>() {
                  @Override
                  protected void channelRead0(ChannelHandlerContext context, Ping ping) {
                    ARRIVED.release();
                  }
                });
      }
    };
  }

  private static final class Codec extends ByteToMessageCodec<Ping> {
    @Override
    protected void encode(ChannelHandlerContext context, Ping ping, ByteBuf out) {
      out.writeByte(ping.id());
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
      out.add(new Ping(in.readByte()));
    }
  }

  private static final class Forwarder extends ChannelDuplexHandler {
    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
      context.write(message, promise);
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      context.fireChannelRead(message);
    }
  }
}
