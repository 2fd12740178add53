package dev.overhear.internal.it.programs;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Semaphore;

/** Talks to itself, and prints the heap bytes that its threads allocate for each message. */
public final class Garbage {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final int MESSAGES = 20_000;
  private static final byte[] MESSAGE = "{\"type\":\"ping\"}\n".getBytes(StandardCharsets.UTF_8);

  private Garbage() {}

  /** Takes the name of a style. */
  public static void main(String[] arguments) throws Exception {
    Threads.Task talk = arguments[0].equals("netty-epoll") ? onOneEventLoop() : on(arguments[0]);
    talk.run();
    long before = allocated();
    talk.run();
    System.out.println((allocated() - before) / MESSAGES);
  }

  private static Threads.Task on(String name) throws Exception {
    Link.Style style = Matrix.styles(name).get(name);
    Link.Listener listener = style.listen(LOOPBACK);
    Link client = style.connect(new InetSocketAddress(LOOPBACK, listener.port()));
    Link server = listener.accept().call();
    return () -> {
      for (int i = 0; i < MESSAGES; i++) {
        client.write(MESSAGE);
        server.readExactly(MESSAGE.length);
      }
    };
  }

  // A hand-over between threads allocates more or less with the timing, so there is none.
  @SuppressWarnings("deprecation")
  private static Threads.Task onOneEventLoop() throws InterruptedException {
    EventLoopGroup loop = new EpollEventLoopGroup(1, new DefaultThreadFactory("netty", true));
    Echo echo = new Echo();
    Channel server =
        new ServerBootstrap()
            .group(loop)
            .channel(EpollServerSocketChannel.class)
            .childHandler(echo)
            .bind(LOOPBACK, 0)
            .sync()
            .channel();
    Channel client =
        new Bootstrap()
            .group(loop)
            .channel(EpollSocketChannel.class)
            .handler(echo)
            .connect(server.localAddress())
            .sync()
            .channel();
    return () -> {
      client.writeAndFlush(Unpooled.wrappedBuffer(MESSAGE));
      echo.finished.acquire();
    };
  }

  @ChannelHandler.Sharable
  private static final class Echo extends ChannelInboundHandlerAdapter {
    private final Semaphore finished = new Semaphore(0);
    private int heard;

    @Override
    public void channelRead(ChannelHandlerContext context, Object bytes) {
      if (++heard % MESSAGES == 0) {
        finished.release();
      } else {
        context.writeAndFlush(bytes, context.voidPromise());
      }
    }
  }

  private static long allocated() {
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches("main|netty.*"))
        .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getId()))
        .sum();
  }
}
