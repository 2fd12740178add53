package dev.overhear.internal.it.programs;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.DefaultFileRegion;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;

/** Netty, through the API that 4.1 and 4.2 share. */
@SuppressWarnings("deprecation")
final class NettyStyle implements Link.Style {
  private static final byte[] END = {};

  private final boolean epoll;
  private final boolean fileRegions;
  private final EventLoopGroup group;

  NettyStyle(boolean epoll, boolean fileRegions) {
    this.epoll = epoll;
    this.fileRegions = fileRegions;
    ThreadFactory daemons = new DefaultThreadFactory("netty", true);
    group = epoll ? new EpollEventLoopGroup(1, daemons) : new NioEventLoopGroup(1, daemons);
  }

  @Override
  public Link.Listener listen(InetAddress address) throws InterruptedException {
    BlockingQueue<Link> accepted = new LinkedBlockingQueue<>();
    Channel server =
        new ServerBootstrap()
            .group(group)
            .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
            .childHandler(initializer(accepted))
            .bind(address, 0)
            .sync()
            .channel();
    return new Link.Listener(((InetSocketAddress) server.localAddress()).getPort(), accepted::take);
  }

  @Override
  public Link connect(InetSocketAddress address) throws InterruptedException {
    BlockingQueue<Link> connected = new LinkedBlockingQueue<>();
    new Bootstrap()
        .group(group)
        .channel(epoll ? EpollSocketChannel.class : NioSocketChannel.class)
        .handler(initializer(connected))
        .connect(address)
        .sync();
    return connected.take();
  }

  private ChannelInitializer<SocketChannel> initializer(Queue<Link> links) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(SocketChannel channel) {
        channel.config().setAllowHalfClosure(true);
        NettyLink link = new NettyLink(channel);
        channel.pipeline().addLast("link", link);
        links.add(link);
      }
    };
  }

  private final class NettyLink extends SimpleChannelInboundHandler<ByteBuf> implements Link {
    private static final int PIECE_BYTES = 3_000;

    private final SocketChannel channel;
    private final BlockingQueue<byte[]> arrived = new LinkedBlockingQueue<>();

    NettyLink(SocketChannel channel) {
      this.channel = channel;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
      arrived.add(ByteBufUtil.getBytes(bytes));
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof ChannelInputShutdownEvent) {
        arrived.add(END);
      }
    }

    @Override
    public void write(byte[] bytes) throws Exception {
      if (fileRegions) {
        FileChannel file =
            FileChannel.open(
                Link.fileWith(bytes), StandardOpenOption.READ, StandardOpenOption.DELETE_ON_CLOSE);
        channel.writeAndFlush(new DefaultFileRegion(file, 0, bytes.length)).sync();
        return;
      }
      for (int at = 0; at < bytes.length; at += PIECE_BYTES) {
        channel.write(
            Unpooled.wrappedBuffer(bytes, at, Math.min(PIECE_BYTES, bytes.length - at)),
            channel.voidPromise());
      }
      channel.writeAndFlush(Unpooled.EMPTY_BUFFER).sync();
    }

    @Override
    public byte[] read(int coming) throws InterruptedException {
      byte[] next = arrived.take();
      return next == END ? null : next;
    }

    @Override
    public void shutdownOutput() throws Exception {
      if (channel.pipeline().first() != this || channel.pipeline().last() != this) {
        throw new IOException("the pipeline has handlers that the program did not add");
      }
      channel.shutdownOutput().sync();
    }

    @Override
    public void close() {
      channel.close().syncUninterruptibly();
    }
  }
}
