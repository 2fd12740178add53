package dev.overhear.internal.it.programs;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;

/** Asynchronous channels. */
final class AsyncStyle implements Link.Style {
  @Override
  public Link.Listener listen(InetAddress address) throws IOException {
    AsynchronousServerSocketChannel server =
        AsynchronousServerSocketChannel.open().bind(new InetSocketAddress(address, 0));
    return new Link.Listener(
        ((InetSocketAddress) server.getLocalAddress()).getPort(),
        () -> new AsyncLink(server.accept().get()));
  }

  @Override
  public Link connect(InetSocketAddress address) throws Exception {
    AsynchronousSocketChannel channel = AsynchronousSocketChannel.open();
    channel.connect(address).get();
    return new AsyncLink(channel);
  }

  private record AsyncLink(AsynchronousSocketChannel channel) implements Link {
    @Override
    public void write(byte[] bytes) throws Exception {
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
        channel.write(rest).get();
      }
    }

    @Override
    public byte[] read(int coming) throws Exception {
      ByteBuffer room = ByteBuffer.allocate(100_000);
      return channel.read(room).get() < 0 ? null : Link.bytesOf(room);
    }

    @Override
    public void shutdownOutput() throws IOException {
      channel.shutdownOutput();
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }
}
