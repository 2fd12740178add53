package dev.overhear.internal.it.programs;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.Closeable;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;

/** A UDP socket, driven in one of the ways that Java programs do. */
interface Packets extends Closeable {
  record Packet(byte[] bytes, InetSocketAddress peer) {}

  int port();

  void send(Packet packet) throws Exception;

  Packet receive() throws Exception;

  /**
   * A style that ends in "connected" is connected to the peer. Datagrams longer than the room are
   * cut.
   */
  static Packets open(String style, InetSocketAddress local, InetSocketAddress peer, int room)
      throws Exception {
    InetSocketAddress fixed = style.endsWith("connected") ? peer : null;
    if (style.startsWith("netty")) {
      return new OfNetty(style, local, fixed, room);
    } else if (style.startsWith("channel")) {
      DatagramChannel channel = DatagramChannel.open().bind(local);
      return new OfChannel(fixed == null ? channel : channel.connect(fixed), room);
    }
    DatagramSocket socket =
        style.startsWith("multicast") ? unshared(local) : new DatagramSocket(local);
    if (fixed != null) {
      socket.connect(fixed);
    }
    return new OfSocket(socket, room);
  }

  /** With its default, a bind to any port may return one that another such socket has. */
  private static MulticastSocket unshared(InetSocketAddress local) throws IOException {
    MulticastSocket socket = new MulticastSocket(null);
    socket.setReuseAddress(false);
    socket.bind(local);
    return socket;
  }

  record OfSocket(DatagramSocket socket, int room) implements Packets {
    @Override
    public int port() {
      return socket.getLocalPort();
    }

    @Override
    public void send(Packet packet) throws IOException {
      socket.send(new DatagramPacket(packet.bytes(), packet.bytes().length, packet.peer()));
    }

    @Override
    public Packet receive() throws IOException {
      DatagramPacket packet = new DatagramPacket(new byte[room], room);
      socket.receive(packet);
      return new Packet(
          Arrays.copyOf(packet.getData(), packet.getLength()),
          (InetSocketAddress) packet.getSocketAddress());
    }

    @Override
    public void close() {
      socket.close();
    }
  }

  record OfChannel(DatagramChannel channel, int room) implements Packets {
    @Override
    public int port() {
      return channel.socket().getLocalPort();
    }

    @Override
    public void send(Packet packet) throws IOException {
      ByteBuffer bytes = ByteBuffer.wrap(packet.bytes());
      long sent =
          channel.isConnected() ? channel.write(halves(bytes)) : channel.send(bytes, packet.peer());
      if (sent != packet.bytes().length) {
        throw new IOException("sent " + sent);
      }
    }

    @Override
    public Packet receive() throws IOException {
      ByteBuffer bytes = ByteBuffer.allocateDirect(room);
      if (channel.isConnected()) {
        return new Packet(
            Link.bytesOf(bytes.position((int) channel.read(halves(bytes)))),
            (InetSocketAddress) channel.getRemoteAddress());
      }
      InetSocketAddress peer = (InetSocketAddress) channel.receive(bytes);
      return new Packet(Link.bytesOf(bytes), peer);
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }

    private static ByteBuffer[] halves(ByteBuffer whole) {
      int half = whole.limit() / 2;
      return new ByteBuffer[] {whole.slice(0, half), whole.slice(half, whole.limit() - half)};
    }
  }

  /** In the style "batched" it sends composite buffers, and receives with recvmmsg. */
  @SuppressWarnings("deprecation")
  final class OfNetty extends SimpleChannelInboundHandler<io.netty.channel.socket.DatagramPacket>
      implements Packets {
    private static final Map<Boolean, EventLoopGroup> GROUPS = new ConcurrentHashMap<>();

    private final BlockingQueue<Packet> arrived = new LinkedBlockingQueue<>();
    private final Channel channel;
    private final boolean batched;

    OfNetty(String style, InetSocketAddress local, InetSocketAddress fixed, int room)
        throws InterruptedException {
      boolean epoll = style.contains("epoll");
      batched = style.contains("batched");
      ThreadFactory daemons = new DefaultThreadFactory("netty", true);
      Bootstrap bootstrap =
          new Bootstrap()
              .group(
                  GROUPS.computeIfAbsent(
                      epoll,
                      key ->
                          epoll
                              ? new EpollEventLoopGroup(1, daemons)
                              : new NioEventLoopGroup(1, daemons)))
              .channel(epoll ? EpollDatagramChannel.class : NioDatagramChannel.class)
              .option(
                  ChannelOption.RCVBUF_ALLOCATOR,
                  new FixedRecvByteBufAllocator(batched ? 4 * room : room))
              .handler(this);
      if (batched) {
        bootstrap.option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, room);
      }
      channel = (fixed == null ? bootstrap.bind(local) : bootstrap.connect(fixed)).sync().channel();
    }

    @Override
    protected void channelRead0(
        ChannelHandlerContext context, io.netty.channel.socket.DatagramPacket packet) {
      arrived.add(new Packet(ByteBufUtil.getBytes(packet.content()), packet.sender()));
    }

    @Override
    public int port() {
      return ((InetSocketAddress) channel.localAddress()).getPort();
    }

    @Override
    public void send(Packet packet) throws InterruptedException {
      byte[] bytes = packet.bytes();
      int split = batched ? bytes.length / 2 : 0;
      ByteBuf content =
          Unpooled.wrappedBuffer(
              Unpooled.directBuffer().writeBytes(bytes, 0, split),
              Unpooled.directBuffer().writeBytes(bytes, split, bytes.length - split));
      boolean connected = channel.remoteAddress() != null;
      channel
          .writeAndFlush(
              connected
                  ? content
                  : new io.netty.channel.socket.DatagramPacket(content, packet.peer()))
          .sync();
    }

    @Override
    public Packet receive() throws InterruptedException {
      return arrived.take();
    }

    void reconnect(InetSocketAddress peer) throws InterruptedException {
      channel.disconnect().sync();
      channel.connect(peer).sync();
    }

    @Override
    public void close() {
      channel.close().syncUninterruptibly();
    }
  }
}
