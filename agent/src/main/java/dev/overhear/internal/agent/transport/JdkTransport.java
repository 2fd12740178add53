package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.connection.Connections;
import dev.overhear.internal.agent.stream.HostBuffers;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.stream.StampingWriter;
import dev.overhear.internal.agent.stream.StrippingReader;
import java.io.FileDescriptor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SocketChannel;
import java.overhear.JdkHooks;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Handles the JDK's sockets: {@code Socket}, the channels, and so Netty's NIO transport too. */
public final class JdkTransport implements JdkHooks.Handler {
  private static final int SHUT_RD = 0;
  private static final int EOF = -1;

  private final SocketTable table;
  private final Lifecycle lifecycle;

  public JdkTransport(SocketTable table, Supplier<@Nullable Connections> agent) {
    this.table = table;
    lifecycle = new Lifecycle(table, agent);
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
    describe(reader.buffers(), address, length, vector);
    return reader.read();
  }

  @Override
  public long write(FileDescriptor fd, long address, int length, boolean vector)
      throws IOException {
    StampingWriter writer = tracked(fd).writer();
    describe(writer.buffers(), address, length, vector);
    return writer.write();
  }

  @Override
  public int available(FileDescriptor fd, int inKernel) throws IOException {
    Connection connection = find(fd);
    return connection == null ? inKernel : connection.reader().available(inKernel);
  }

  @Override
  public void connecting(FileDescriptor fd, InetAddress address, int port) {
    lifecycle.connecting(Descriptors.numberOf(fd), new InetSocketAddress(address, port));
  }

  @Override
  public void connected(FileDescriptor fd) {
    lifecycle.connected(Descriptors.numberOf(fd), new JdkKernel(fd));
  }

  @Override
  public void listening(FileDescriptor fd) {
    lifecycle.listening(Descriptors.numberOf(fd));
  }

  @Override
  public void accepted(FileDescriptor fd, InetSocketAddress remote) {
    lifecycle.accepted(Descriptors.numberOf(fd), remote, new JdkKernel(fd));
  }

  @Override
  public void shuttingDown(FileDescriptor fd, int how) {
    Connection connection = find(fd);
    if (connection != null && how != SHUT_RD) {
      connection.writer().end();
    }
  }

  @Override
  public void closing(FileDescriptor fd) {
    table.closing(Descriptors.numberOf(fd));
  }

  @SuppressWarnings("ReferenceEquality") // The kernel's twin has the same number.
  private @Nullable Connection find(FileDescriptor fd) {
    Connection connection = table.get(Descriptors.numberOf(fd));
    return connection != null
            && connection.kernel() instanceof JdkKernel kernel
            && kernel.owner == fd
        ? connection
        : null;
  }

  private Connection tracked(FileDescriptor fd) throws ClosedChannelException {
    Connection connection = find(fd);
    if (connection == null) {
      throw new ClosedChannelException();
    }
    return connection;
  }

  private static void describe(HostBuffers buffers, long address, int length, boolean vector) {
    if (vector) {
      buffers.addIovecs(address, length);
    } else {
      buffers.add(address, length);
    }
  }

  /** Calls the woven dispatcher with a twin of the descriptor, which the hooks let pass. */
  private static final class JdkKernel implements Kernel {
    final FileDescriptor owner;
    private final FileDescriptor twin;

    JdkKernel(FileDescriptor owner) {
      this.owner = owner;
      twin = Descriptors.of(Descriptors.numberOf(owner));
    }

    @Override
    public int read(long address, int length) throws IOException {
      return JdkNatives.read(twin, address, length);
    }

    @Override
    public int write(long address, int length) throws IOException {
      return JdkNatives.write(twin, address, length);
    }

    @Override
    public int available() throws IOException {
      return JdkNatives.available(twin);
    }

    @Override
    public boolean isEndOfStream(int status) {
      return status == EOF;
    }
  }
}
