package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.stream.StampingWriter;
import dev.overhear.internal.agent.stream.StrippingReader;
import java.io.FileDescriptor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.overhear.JdkHooks;
import org.jspecify.annotations.Nullable;

/**
 * Handles the JDK's TCP sockets: {@code Socket}, the channels, and so Netty's NIO transport too.
 */
public final class JdkTransport implements JdkHooks.Handler {

  private final Lifecycle lifecycle;

  public JdkTransport(Lifecycle lifecycle) {
    this.lifecycle = lifecycle;
  }

  @Override
  public boolean tracks(FileDescriptor fd) {
    return find(fd) != null;
  }

  @Override
  public boolean tracksChannel(Object channel) {
    FileDescriptor fd =
        channel instanceof SocketChannel socket ? JdkNatives.descriptorOf(socket) : null;
    return fd != null && tracks(fd);
  }

  @Override
  public long read(FileDescriptor fd, long address, int length, boolean vector) throws IOException {
    StrippingReader reader = tracked(fd).reader();
    reader.buffers().add(address, length, vector);
    return reader.read();
  }

  @Override
  public long write(FileDescriptor fd, long address, int length, boolean vector)
      throws IOException {
    StampingWriter writer = tracked(fd).writer();
    writer.buffers().add(address, length, vector);
    return writer.write();
  }

  @Override
  public int available(FileDescriptor fd, int inKernel) throws IOException {
    Connection connection = find(fd);
    return connection == null ? inKernel : connection.reader().available(inKernel);
  }

  @Override
  public int sendUrgent(FileDescriptor fd, byte data) throws IOException {
    Connection connection = find(fd);
    return connection == null
        ? JdkNatives.sendUrgent(fd, data)
        : connection.writer().writeUrgent(data);
  }

  @Override
  public void connecting(FileDescriptor fd, InetAddress address, int port) {
    if (!lifecycle.probe.fire()) {
      lifecycle.connecting(Descriptors.numberOf(fd), new InetSocketAddress(address, port));
    }
  }

  @Override
  public void connected(FileDescriptor fd) {
    int number = Descriptors.numberOf(fd);
    lifecycle.connected(number, fd, new JdkKernel(number));
  }

  @Override
  public void listening(FileDescriptor fd) {
    if (!lifecycle.probe.fire()) {
      lifecycle.listening(Descriptors.numberOf(fd));
    }
  }

  @Override
  public void accepted(FileDescriptor fd, @Nullable SocketAddress remote) {
    int number = Descriptors.numberOf(fd);
    if (lifecycle.probe.fire() || lifecycle.find(number, fd) != null) {
      return;
    }
    try {
      // Only a call that began before an attach has not been told with its address.
      SocketAddress peer =
          remote == null && lifecycle.mayAdopt() ? JdkNatives.remoteAddress(fd) : remote;
      if (peer instanceof InetSocketAddress address) {
        lifecycle.accepted(number, fd, address, new JdkKernel(number));
      }
    } catch (IOException notConnected) {
      Log.debug("descriptor " + number + " is a new socket");
    }
  }

  @Override
  public void shutdown(FileDescriptor fd, int how) throws IOException {
    Connection connection = find(fd);
    if (connection == null || how == JdkNatives.SHUT_RD || connection.endOutput()) {
      JdkNatives.shutdown(fd, how);
    } else if (how != JdkNatives.SHUT_WR) {
      JdkNatives.shutdown(fd, JdkNatives.SHUT_RD);
    }
  }

  @Override
  public void closing(FileDescriptor fd) {
    if (!lifecycle.probe.fire()) {
      lifecycle.closing(Descriptors.numberOf(fd));
    }
  }

  @Override
  public void legacySocket(Object implementation) {
    lifecycle.unobservable("sockets of the legacy " + implementation.getClass().getName());
  }

  private @Nullable Connection find(FileDescriptor fd) {
    SocketTable.Socket socket = JdkKernel.find(lifecycle, fd);
    return socket == null ? null : socket.connection();
  }

  private Connection tracked(FileDescriptor fd) throws ClosedChannelException {
    Connection connection = find(fd);
    if (connection == null) {
      throw new ClosedChannelException();
    }
    return connection;
  }
}
