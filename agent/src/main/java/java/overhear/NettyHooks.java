package java.overhear;

import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;

/**
 * The entry points of the code woven into Netty's native transport. The reads and writes stand in
 * for native methods of {@code owner}, and return what those do: a count, or a negated errno.
 */
public final class NettyHooks {
  /** Implemented in the agent's own class loader. */
  public interface Handler {
    boolean tracks(int fd, Class<?> owner);

    int splice(int from, int to, long length, Class<?> owner) throws IOException;

    void created(Object socket);

    int read(int fd, ByteBuffer buffer, int from, int to, Class<?> owner) throws Throwable;

    int readAddress(int fd, long address, int from, int to, Class<?> owner) throws Throwable;

    int write(int fd, ByteBuffer buffer, int from, int to, Class<?> owner) throws Throwable;

    int writeAddress(int fd, long address, int from, int to, Class<?> owner) throws Throwable;

    long writev(int fd, ByteBuffer[] buffers, int first, int count, long maxBytes, Class<?> owner)
        throws Throwable;

    long writevAddresses(int fd, long iovecs, int count, Class<?> owner) throws Throwable;

    void connecting(Object socket, int fd, SocketAddress remote);

    void connected(Object socket, int fd);

    void listening(Object socket, int fd);

    void accepted(Object listener, int fd, byte[] remote);

    int shutdown(int fd, boolean input, boolean output, Class<?> owner) throws Throwable;

    void closing(int fd);
  }

  @SuppressWarnings("NullAway.Init") // Installed before anything is woven.
  private static Handler handler;

  private NettyHooks() {}

  public static void install(Handler installed) {
    handler = installed;
  }

  public static boolean tracks(int fd, Class<?> owner) {
    return handler.tracks(fd, owner);
  }

  public static int splice(int from, int to, long length, Class<?> owner) throws IOException {
    return handler.splice(from, to, length, owner);
  }

  public static void created(Object socket) {
    handler.created(socket);
  }

  public static int read(int fd, ByteBuffer buffer, int from, int to, Class<?> owner)
      throws Throwable {
    return handler.read(fd, buffer, from, to, owner);
  }

  public static int readAddress(int fd, long address, int from, int to, Class<?> owner)
      throws Throwable {
    return handler.readAddress(fd, address, from, to, owner);
  }

  public static int write(int fd, ByteBuffer buffer, int from, int to, Class<?> owner)
      throws Throwable {
    return handler.write(fd, buffer, from, to, owner);
  }

  public static int writeAddress(int fd, long address, int from, int to, Class<?> owner)
      throws Throwable {
    return handler.writeAddress(fd, address, from, to, owner);
  }

  public static long writev(
      int fd, ByteBuffer[] buffers, int first, int count, long maxBytes, Class<?> owner)
      throws Throwable {
    return handler.writev(fd, buffers, first, count, maxBytes, owner);
  }

  public static long writevAddresses(int fd, long iovecs, int count, Class<?> owner)
      throws Throwable {
    return handler.writevAddresses(fd, iovecs, count, owner);
  }

  public static void connecting(Object socket, int fd, SocketAddress remote) {
    handler.connecting(socket, fd, remote);
  }

  public static void connected(Object socket, int fd) {
    handler.connected(socket, fd);
  }

  public static void listening(Object socket, int fd) {
    handler.listening(socket, fd);
  }

  public static int accepted(int result, Object listener, byte[] remote) {
    if (result >= 0) {
      handler.accepted(listener, result, remote);
    }
    return result;
  }

  public static int shutdown(int fd, boolean input, boolean output, Class<?> owner)
      throws Throwable {
    return handler.shutdown(fd, input, output, owner);
  }

  public static void closing(int fd) {
    handler.closing(fd);
  }
}
