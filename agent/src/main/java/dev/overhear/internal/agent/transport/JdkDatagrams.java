package dev.overhear.internal.agent.transport;

import static java.lang.invoke.MethodType.methodType;

import dev.overhear.internal.agent.datagram.DatagramPort;
import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.nio.channels.ClosedChannelException;
import java.overhear.DatagramHooks;
import org.jspecify.annotations.Nullable;

/**
 * Handles the JDK's UDP sockets. {@code DatagramSocket} and {@code MulticastSocket} are channels
 * inside.
 */
public final class JdkDatagrams implements DatagramHooks.JdkHandler {
  private static final class Natives {
    static final MethodType CALL =
        methodType(int.class, FileDescriptor.class, long.class, int.class, long.class);
    static final MethodHandle SEND =
        JdkNatives.function("DatagramChannelImpl", "send0", CALL.appendParameterTypes(int.class));
    static final MethodHandle RECEIVE =
        JdkNatives.function(
            "DatagramChannelImpl", "receive0", CALL.appendParameterTypes(boolean.class));
    static final MethodHandle READ = JdkNatives.dispatcher("DatagramDispatcher", "read");
    static final MethodHandle WRITE = JdkNatives.dispatcher("DatagramDispatcher", "write");
  }

  private final Lifecycle lifecycle;

  public JdkDatagrams(Lifecycle lifecycle) {
    this.lifecycle = lifecycle;
  }

  @Override
  public void binding(int port) {
    lifecycle.binding(port);
  }

  @Override
  public void bound(FileDescriptor fd) {
    lifecycle.bound(Descriptors.numberOf(fd), fd);
  }

  @Override
  public boolean tracks(FileDescriptor fd) {
    return find(fd) != null;
  }

  @Override
  public long read(FileDescriptor fd, long address, int length, boolean vector) throws IOException {
    DatagramPort port = tracked(fd);
    port.inbound().buffers.add(address, length, vector);
    FileDescriptor own = Descriptors.of(Descriptors.numberOf(fd));
    return port.receive((at, count) -> JdkNatives.io(Natives.READ, own, at, count));
  }

  @Override
  public long write(FileDescriptor fd, long address, int length, boolean vector)
      throws IOException {
    DatagramPort port = tracked(fd);
    port.outbound().buffers.add(address, length, vector);
    FileDescriptor own = Descriptors.of(Descriptors.numberOf(fd));
    return port.send((at, count) -> JdkNatives.io(Natives.WRITE, own, at, count));
  }

  @Override
  public int send(FileDescriptor fd, long address, int length, long target, int targetLength)
      throws IOException {
    DatagramPort port = find(fd);
    if (port == null) {
      return sendNative(fd, address, length, target, targetLength);
    }
    DatagramPort.Side side = port.outbound();
    side.buffers.add(address, length);
    side.peer.setNative(target);
    return port.send((at, count) -> sendNative(fd, at, count, target, targetLength));
  }

  @Override
  public int receive(FileDescriptor fd, long address, int length, long source, boolean connected)
      throws IOException {
    DatagramPort port = find(fd);
    if (port == null) {
      return receiveNative(fd, address, length, source, connected);
    } else if (!connected && port.isFlushing()) {
      int result = receiveNative(fd, address, length, source, false);
      if (result < 0) {
        port.flushed();
      }
      return result;
    }
    DatagramPort.Side side = port.inbound();
    side.buffers.add(address, length);
    return port.receive(
        (at, count) -> {
          int result = receiveNative(fd, at, count, source, connected);
          if (result >= 0) {
            side.peer.setNative(source);
          }
          return result;
        });
  }

  private @Nullable DatagramPort find(FileDescriptor fd) {
    SocketTable.Socket socket = JdkKernel.find(lifecycle, fd);
    return socket == null ? null : socket.port();
  }

  private DatagramPort tracked(FileDescriptor fd) throws ClosedChannelException {
    DatagramPort port = find(fd);
    if (port == null) {
      throw new ClosedChannelException();
    }
    return port;
  }

  static int sendNative(FileDescriptor fd, long address, int length, long target, int targetLength)
      throws IOException {
    try {
      return (int) Natives.SEND.invokeExact(fd, address, length, target, targetLength);
    } catch (Throwable e) {
      throw JdkNatives.rethrow(e);
    }
  }

  private static int receiveNative(
      FileDescriptor fd, long address, int length, long source, boolean connected)
      throws IOException {
    try {
      return (int) Natives.RECEIVE.invokeExact(fd, address, length, source, connected);
    } catch (Throwable e) {
      throw JdkNatives.rethrow(e);
    }
  }
}
