package java.overhear;

import java.io.FileDescriptor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The entry points of the code woven into datagram sockets, the JDK's and Netty's. */
public final class DatagramHooks {
  /**
   * Implemented in the agent's own class loader. Sends and receives stand in for the JDK's native
   * methods.
   */
  public interface JdkHandler {
    /** Any socket is about to be bound to a port, or with 0 to a free one. */
    void binding(int port);

    void bound(FileDescriptor fd);

    boolean tracks(FileDescriptor fd);

    /** With {@code vector}, the address and length are those of an array of iovecs. */
    long read(FileDescriptor fd, long address, int length, boolean vector) throws IOException;

    long write(FileDescriptor fd, long address, int length, boolean vector) throws IOException;

    int send(FileDescriptor fd, long address, int length, long target, int targetLength)
        throws IOException;

    int receive(FileDescriptor fd, long address, int length, long source, boolean connected)
        throws IOException;
  }

  /**
   * Implemented in the agent's own class loader. Each method stands in for one of Netty's socket.
   */
  public interface NettyHandler {
    void bound(Object socket, int fd);

    /** False while the handler itself is calling the socket. */
    boolean diverts(Object socket, int fd);

    /**
     * The memory is a direct buffer, or with none the address; with {@code to} below 0, that of
     * {@code from} iovecs.
     */
    int sendTo(
        Object socket,
        int fd,
        @Nullable ByteBuffer buffer,
        long address,
        int from,
        int to,
        InetAddress host,
        int port)
        throws IOException;

    @Nullable Object receiveFrom(
        Object socket, int fd, @Nullable ByteBuffer buffer, long address, int from, int to)
        throws IOException;

    int sendMany(Object socket, int fd, Object[] packets, int first, int count) throws IOException;

    int receiveMany(Object socket, int fd, Object[] packets, int first, int count)
        throws IOException;

    int receiveOne(Object socket, int fd, Object packet) throws IOException;
  }

  @SuppressWarnings("NullAway.Init") // Installed before anything is woven.
  private static JdkHandler jdk;

  @SuppressWarnings("NullAway.Init") // Installed before anything is woven.
  private static NettyHandler netty;

  private DatagramHooks() {}

  public static void install(JdkHandler jdkHandler, NettyHandler nettyHandler) {
    jdk = jdkHandler;
    netty = nettyHandler;
  }

  /** Netty's woven code calls the handler directly, since it replaces whole methods. */
  public static NettyHandler netty() {
    return netty;
  }

  public static void binding(int port) {
    jdk.binding(port);
  }

  public static void binding(SocketAddress address) {
    jdk.binding(address instanceof InetSocketAddress inet ? inet.getPort() : 0);
  }

  public static void bound(FileDescriptor fd) {
    jdk.bound(fd);
  }

  public static boolean tracks(FileDescriptor fd) {
    return jdk.tracks(fd);
  }

  public static int read(FileDescriptor fd, long address, int length) throws IOException {
    return (int) jdk.read(fd, address, length, false);
  }

  public static long readv(FileDescriptor fd, long address, int count) throws IOException {
    return jdk.read(fd, address, count, true);
  }

  public static int write(FileDescriptor fd, long address, int length) throws IOException {
    return (int) jdk.write(fd, address, length, false);
  }

  public static long writev(FileDescriptor fd, long address, int count) throws IOException {
    return jdk.write(fd, address, count, true);
  }

  public static int send(FileDescriptor fd, long address, int length, long target, int targetLength)
      throws IOException {
    return jdk.send(fd, address, length, target, targetLength);
  }

  public static int receive(
      FileDescriptor fd, long address, int length, long source, boolean connected)
      throws IOException {
    return jdk.receive(fd, address, length, source, connected);
  }
}
