package dev.overhear.internal.it.programs;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.StandardOpenOption;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Socket channels. Each call's result is checked against how far it moved the buffers. */
enum ChannelStyle implements Link.Style {
  BLOCKING,
  /** Non-blocking, with a send buffer so small that writes are partial. */
  SELECTOR,
  /** More buffers than one system call takes. */
  SCATTERING,
  SENDFILE;

  private static final int PIECES = 1_500;

  @Override
  public Link.Listener listen(InetAddress address) throws IOException {
    ServerSocketChannel server = ServerSocketChannel.open().bind(new InetSocketAddress(address, 0));
    return new Link.Listener(
        server.socket().getLocalPort(), () -> new ChannelLink(server.accept()));
  }

  @Override
  public Link connect(InetSocketAddress address) throws IOException {
    ChannelLink link = new ChannelLink(SocketChannel.open());
    for (link.channel.connect(address); !link.channel.finishConnect(); ) {
      link.await(SelectionKey.OP_CONNECT);
    }
    return link;
  }

  private final class ChannelLink implements Link {
    private final SocketChannel channel;
    private final Selector selector = Selector.open();
    private final ByteBuffer room = ByteBuffer.allocateDirect(30_000);

    ChannelLink(SocketChannel channel) throws IOException {
      this.channel = channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      if (ChannelStyle.this == SELECTOR) {
        channel
            .setOption(StandardSocketOptions.SO_SNDBUF, 70_000)
            .configureBlocking(false)
            .register(selector, 0);
      }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
      if (ChannelStyle.this == SENDFILE) {
        try (FileChannel file =
            FileChannel.open(
                Link.fileWith(bytes),
                StandardOpenOption.READ,
                StandardOpenOption.DELETE_ON_CLOSE)) {
          for (long done = 0; done < bytes.length; ) {
            done += file.transferTo(done, bytes.length - done, channel);
          }
        }
        return;
      }
      ByteBuffer[] pieces = split(ByteBuffer.wrap(bytes));
      for (long left = bytes.length; left > 0; ) {
        await(SelectionKey.OP_WRITE);
        left -= pieces.length > 1 ? channel.write(pieces) : channel.write(pieces[0]);
        check(
            left == Stream.of(pieces).mapToLong(ByteBuffer::remaining).sum()
                && (left == 0 || ChannelStyle.this != BLOCKING));
      }
    }

    @Override
    public byte[] read(int coming) throws IOException {
      await(SelectionKey.OP_READ);
      ByteBuffer[] pieces = split(room.clear());
      long count = pieces.length > 1 ? channel.read(pieces) : channel.read(pieces[0]);
      check(
          Math.max(count, 0) == Stream.of(pieces).mapToLong(ByteBuffer::position).sum()
              && (count != 0 || !channel.isBlocking()));
      return count < 0 ? null : Link.bytesOf(room.position((int) count));
    }

    @Override
    public void shutdownOutput() throws IOException {
      channel.shutdownOutput();
    }

    @Override
    public void close() throws IOException {
      selector.close();
      channel.close();
    }

    private ByteBuffer[] split(ByteBuffer whole) {
      int count = ChannelStyle.this == SCATTERING ? PIECES : 1;
      IntUnaryOperator start = piece -> (int) ((long) whole.limit() * piece / count);
      return IntStream.range(0, count)
          .mapToObj(
              i -> whole.slice(start.applyAsInt(i), start.applyAsInt(i + 1) - start.applyAsInt(i)))
          .toArray(ByteBuffer[]::new);
    }

    private void await(int operation) throws IOException {
      if (!channel.isBlocking()) {
        channel.keyFor(selector).interestOps(operation);
        selector.select(key -> {});
      }
    }

    private void check(boolean consistent) throws IOException {
      if (!consistent) {
        throw new IOException("a call's result does not fit its buffers or its blocking mode");
      }
    }
  }
}
