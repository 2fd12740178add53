package dev.overhear.internal.agent.transport;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.datagram.DatagramPort;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.stream.HostBuffers;
import dev.overhear.internal.protocol.message.Addresses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.overhear.NettyHooks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Handles the TCP sockets of Netty's epoll transport, and the reads and writes of its connected UDP
 * sockets.
 */
public final class NettyTransport implements NettyHooks.Handler {
  private static final int IPV4_ENCODING_BYTES = 8;
  private static final int IPV6_ENCODING_BYTES = 24;

  private final Lifecycle lifecycle;
  private final NettyCopies copies;
  private final Splices splices = new Splices();

  public NettyTransport(Lifecycle lifecycle, NettyCopies copies) {
    this.lifecycle = lifecycle;
    this.copies = copies;
  }

  @Override
  public boolean tracks(int fd, Class<?> owner) {
    return connectionOf(fd, owner) != null;
  }

  @Override
  public int read(int fd, ByteBuffer buffer, int from, int to, Class<?> owner) throws Throwable {
    return find(fd, owner) != null
        ? readAddress(fd, Memory.addressOf(buffer), from, to, owner)
        : (int) copies.nativesOf(owner).read.invokeExact(fd, buffer, from, to);
  }

  @Override
  public int readAddress(int fd, long address, int from, int to, Class<?> owner) throws Throwable {
    SocketTable.Socket socket = find(fd, owner);
    if (socket == null) {
      return (int) copies.nativesOf(owner).readAddress.invokeExact(fd, address, from, to);
    }
    Connection connection = socket.connection();
    if (connection != null) {
      connection.reader().buffers().add(address + from, to - from);
      return (int) connection.reader().read();
    }
    DatagramPort port = requireNonNull(socket.port());
    port.inbound().buffers.add(address + from, to - from);
    return port.receive(new NettyKernel(fd, copies.nativesOf(owner))::read);
  }

  @Override
  public int write(int fd, ByteBuffer buffer, int from, int to, Class<?> owner) throws Throwable {
    return find(fd, owner) != null
        ? writeAddress(fd, Memory.addressOf(buffer), from, to, owner)
        : (int) copies.nativesOf(owner).write.invokeExact(fd, buffer, from, to);
  }

  @Override
  public int writeAddress(int fd, long address, int from, int to, Class<?> owner) throws Throwable {
    SocketTable.Socket socket = find(fd, owner);
    if (socket == null) {
      return (int) copies.nativesOf(owner).writeAddress.invokeExact(fd, address, from, to);
    }
    outboundOf(socket).add(address + from, to - from);
    return (int) write(socket, fd, owner);
  }

  @Override
  public long writev(
      int fd, ByteBuffer[] buffers, int first, int count, long maxBytes, Class<?> owner)
      throws Throwable {
    SocketTable.Socket socket = find(fd, owner);
    if (socket == null) {
      return (long) copies.nativesOf(owner).writev.invokeExact(fd, buffers, first, count, maxBytes);
    }
    HostBuffers host = outboundOf(socket);
    for (int i = first;
        i < first + count && (i == first || host.remaining() + buffers[i].remaining() <= maxBytes);
        i++) {
      host.add(Memory.addressOf(buffers[i]) + buffers[i].position(), buffers[i].remaining());
    }
    return write(socket, fd, owner);
  }

  @Override
  public long writevAddresses(int fd, long iovecs, int count, Class<?> owner) throws Throwable {
    SocketTable.Socket socket = find(fd, owner);
    if (socket == null) {
      return (long) copies.nativesOf(owner).writevAddresses.invokeExact(fd, iovecs, count);
    }
    outboundOf(socket).add(iovecs, count, true);
    return write(socket, fd, owner);
  }

  @Override
  public int splice(int from, int to, long length, Class<?> owner) throws IOException {
    Connection source = connectionOf(from, owner);
    return source != null
        ? Splices.fromSocket(source, to, length)
        : splices.toSocket(from, requireNonNull(connectionOf(to, owner)), length);
  }

  @Override
  public void created(Object socket) {
    // These never pass the other hooks, so this is the one chance to name them.
    if (NettyCopies.isForeign(socket) && !copies.isHooked(socket)) {
      Log.debug("left a socket of " + socket.getClass().getName() + " alone");
    }
  }

  @Override
  public void connecting(Object socket, int fd, SocketAddress remote) {
    if (remote instanceof InetSocketAddress target
        && !target.isUnresolved()
        && copies.isHooked(socket)) {
      lifecycle.connecting(fd, target);
    }
  }

  @Override
  public void connected(Object socket, int fd) {
    if (copies.isHooked(socket)) {
      lifecycle.connected(
          fd, SocketTable.NETTY, requireNonNull(copies.kernelOf(fd, socket.getClass())));
    }
  }

  @Override
  public void listening(Object socket, int fd) {
    if (copies.isHooked(socket)) {
      lifecycle.listening(fd);
    }
  }

  /**
   * Netty's encoding of the remote end: a length, the address, for IPv6 a scope, and the port as an
   * int.
   */
  @Override
  public void accepted(Object listener, int fd, byte[] remote) {
    int length = remote[0];
    if ((length == IPV4_ENCODING_BYTES || length == IPV6_ENCODING_BYTES)
        && copies.isHooked(listener)
        && JdkNatives.isTcp(Descriptors.of(fd))) {
      byte[] address =
          Arrays.copyOfRange(
              remote, 1, 1 + (length == IPV4_ENCODING_BYTES ? 4 : Addresses.MAPPED_BYTES));
      int port = ByteBuffer.wrap(remote).getInt(1 + length - Integer.BYTES) & 0xffff;
      lifecycle.accepted(
          fd,
          SocketTable.NETTY,
          Addresses.of(address, port),
          requireNonNull(copies.kernelOf(fd, listener.getClass())));
    }
  }

  @Override
  public int shutdown(int fd, boolean input, boolean output, Class<?> owner) throws Throwable {
    SocketTable.Socket socket = lifecycle.find(fd, SocketTable.NETTY);
    boolean deferred =
        output && socket != null && socket.connection() != null && !socket.connection().endOutput();
    return deferred && !input
        ? 0
        : (int) copies.nativesOf(owner).shutdown.invokeExact(fd, input, output && !deferred);
  }

  @Override
  public void closing(int fd) {
    lifecycle.closing(fd);
  }

  private SocketTable.@Nullable Socket find(int fd, Class<?> owner) {
    SocketTable.Socket socket = copies.find(fd, owner);
    return socket == null || (socket.connection() == null && socket.port() == null) ? null : socket;
  }

  private @Nullable Connection connectionOf(int fd, Class<?> owner) {
    SocketTable.Socket socket = copies.find(fd, owner);
    return socket == null ? null : socket.connection();
  }

  private static HostBuffers outboundOf(SocketTable.Socket socket) {
    Connection connection = socket.connection();
    return connection != null
        ? connection.writer().buffers()
        : requireNonNull(socket.port()).outbound().buffers;
  }

  private long write(SocketTable.Socket socket, int fd, Class<?> owner) throws IOException {
    Connection connection = socket.connection();
    if (connection != null) {
      return connection.writer().write();
    }
    return requireNonNull(socket.port()).send(new NettyKernel(fd, copies.nativesOf(owner))::write);
  }
}
