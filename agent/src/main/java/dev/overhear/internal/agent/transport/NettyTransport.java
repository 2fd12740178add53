package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.stream.HostBuffers;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.weave.Weaver;
import java.lang.instrument.Instrumentation;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.overhear.NettyHooks;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Handles the sockets of Netty's epoll transport, in every copy of Netty that the host has. */
public final class NettyTransport implements NettyHooks.Handler {
  private static final String EPOLL_SOCKET = "channel.epoll.LinuxSocket";
  private static final int IPV4_ENCODING_BYTES = 8;
  private static final int IPV6_ENCODING_BYTES = 24;

  private final SocketTable table;
  private final Lifecycle lifecycle;
  private final ClassValue<NettyNatives> natives;
  private final ClassValue<Boolean> hooked;

  public NettyTransport(
      SocketTable table,
      Supplier<@Nullable Connections> agent,
      Weaver weaver,
      Instrumentation instrumentation) {
    this.table = table;
    lifecycle = new Lifecycle(table, agent);
    natives =
        new ClassValue<>() {
          @Override
          protected NettyNatives computeValue(Class<?> owner) {
            return new NettyNatives(owner, instrumentation);
          }
        };
    hooked =
        new ClassValue<>() {
          @Override
          protected Boolean computeValue(Class<?> socketClass) {
            return isFullyHooked(socketClass, weaver);
          }
        };
  }

  @Override
  public boolean tracks(int fd) {
    return find(fd) != null;
  }

  @Override
  public int read(int fd, ByteBuffer buffer, int from, int to, Class<?> owner) throws Throwable {
    return tracks(fd)
        ? readAddress(fd, Memory.addressOf(buffer), from, to, owner)
        : (int) natives.get(owner).read.invokeExact(fd, buffer, from, to);
  }

  @Override
  public int readAddress(int fd, long address, int from, int to, Class<?> owner) throws Throwable {
    Connection connection = find(fd);
    if (connection == null) {
      return (int) natives.get(owner).readAddress.invokeExact(fd, address, from, to);
    }
    connection.reader().buffers().add(address + from, to - from);
    return (int) connection.reader().read();
  }

  @Override
  public int write(int fd, ByteBuffer buffer, int from, int to, Class<?> owner) throws Throwable {
    return tracks(fd)
        ? writeAddress(fd, Memory.addressOf(buffer), from, to, owner)
        : (int) natives.get(owner).write.invokeExact(fd, buffer, from, to);
  }

  @Override
  public int writeAddress(int fd, long address, int from, int to, Class<?> owner) throws Throwable {
    Connection connection = find(fd);
    if (connection == null) {
      return (int) natives.get(owner).writeAddress.invokeExact(fd, address, from, to);
    }
    connection.writer().buffers().add(address + from, to - from);
    return (int) connection.writer().write();
  }

  @Override
  public long writev(
      int fd, ByteBuffer[] buffers, int first, int count, long maxBytes, Class<?> owner)
      throws Throwable {
    Connection connection = find(fd);
    if (connection == null) {
      return (long) natives.get(owner).writev.invokeExact(fd, buffers, first, count, maxBytes);
    }
    HostBuffers host = connection.writer().buffers();
    for (int i = first; i < first + count; i++) {
      if (i > first && host.remaining() + buffers[i].remaining() > maxBytes) {
        break;
      }
      host.add(Memory.addressOf(buffers[i]) + buffers[i].position(), buffers[i].remaining());
    }
    return connection.writer().write();
  }

  @Override
  public long writevAddresses(int fd, long iovecs, int count, Class<?> owner) throws Throwable {
    Connection connection = find(fd);
    if (connection == null) {
      return (long) natives.get(owner).writevAddresses.invokeExact(fd, iovecs, count);
    }
    connection.writer().buffers().addIovecs(iovecs, count);
    return connection.writer().write();
  }

  @Override
  public void connecting(Object socket, int fd, SocketAddress remote) {
    if (remote instanceof InetSocketAddress target && !target.isUnresolved() && isHooked(socket)) {
      lifecycle.connecting(fd, target);
    }
  }

  @Override
  public void connected(Object socket, int fd) {
    if (isHooked(socket)) {
      lifecycle.connected(fd, kernel(socket, fd));
    }
  }

  @Override
  public void listening(Object socket, int fd) {
    if (isHooked(socket)) {
      lifecycle.listening(fd);
    }
  }

  @Override
  public void accepted(Object listener, int fd, byte[] remote) {
    InetSocketAddress address = isHooked(listener) ? decode(remote) : null;
    if (address != null) {
      lifecycle.accepted(fd, address, kernel(listener, fd));
    }
  }

  @Override
  public void shuttingDownOutput(int fd) {
    Connection connection = find(fd);
    if (connection != null) {
      connection.writer().end();
    }
  }

  @Override
  public void closing(int fd) {
    table.closing(fd);
  }

  private @Nullable Connection find(int fd) {
    Connection connection = table.get(fd);
    return connection != null && connection.kernel() instanceof NettyKernel ? connection : null;
  }

  private boolean isHooked(Object socket) {
    return hooked.get(socket.getClass());
  }

  // Other native transports, such as io_uring, share these classes but move their bytes elsewhere.
  private boolean isFullyHooked(Class<?> socketClass, Weaver weaver) {
    try {
      if (socketClass.getName().endsWith(EPOLL_SOCKET)
          && weaver.missingNettyHooks(socketClass).isEmpty()) {
        return true;
      }
    } catch (ClassNotFoundException | LinkageError e) {
      Log.debug("unknown Netty layout: " + e);
    }
    lifecycle.unobservable(
        "sockets of " + socketClass.getName() + " cannot be hooked, and run unobserved");
    return false;
  }

  private Kernel kernel(Object linuxSocket, int fd) {
    return new NettyKernel(fd, natives.get(linuxSocket.getClass().getSuperclass().getSuperclass()));
  }

  /** Netty's encoding: a length, the address, for IPv6 a scope, and the port as an int. */
  private static @Nullable InetSocketAddress decode(byte[] encoded) {
    int length = encoded[0];
    if (length != IPV4_ENCODING_BYTES && length != IPV6_ENCODING_BYTES) {
      return null;
    }
    byte[] address = Arrays.copyOfRange(encoded, 1, 1 + (length == IPV4_ENCODING_BYTES ? 4 : 16));
    int port = ByteBuffer.wrap(encoded).getInt(1 + length - Integer.BYTES);
    try {
      return new InetSocketAddress(InetAddress.getByAddress(address), port & 0xffff);
    } catch (UnknownHostException e) {
      throw new IllegalStateException("4 and 16 bytes are always an address", e);
    }
  }
}
