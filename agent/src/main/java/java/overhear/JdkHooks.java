package java.overhear;

import java.io.FileDescriptor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** The entry points of the code woven into the JDK's stream sockets. */
public final class JdkHooks {
  /** Implemented in the agent's own class loader. */
  public interface Handler {
    boolean tracks(FileDescriptor fd);

    boolean tracksChannel(Object channel);

    /** With {@code vector}, the address and length are those of an array of iovecs. */
    long read(FileDescriptor fd, long address, int length, boolean vector) throws IOException;

    long write(FileDescriptor fd, long address, int length, boolean vector) throws IOException;

    int available(FileDescriptor fd, int inKernel) throws IOException;

    int sendUrgent(FileDescriptor fd, byte data) throws IOException;

    void connecting(FileDescriptor fd, InetAddress address, int port);

    void connected(FileDescriptor fd);

    void listening(FileDescriptor fd);

    /** It may be told twice. With no address, the socket may be a new one instead. */
    void accepted(FileDescriptor fd, @Nullable SocketAddress remote);

    void shutdown(FileDescriptor fd, int how) throws IOException;

    void closing(FileDescriptor fd);

    void legacySocket(Object implementation);
  }

  @SuppressWarnings("NullAway.Init") // Installed before anything is woven.
  private static Handler handler;

  private JdkHooks() {}

  public static void install(Handler installed) {
    handler = installed;
  }

  public static boolean tracks(FileDescriptor fd) {
    return handler.tracks(fd);
  }

  public static boolean tracksChannel(Object channel) {
    return handler.tracksChannel(channel);
  }

  public static int read(FileDescriptor fd, long address, int length) throws IOException {
    return (int) handler.read(fd, address, length, false);
  }

  public static long readv(FileDescriptor fd, long address, int count) throws IOException {
    return handler.read(fd, address, count, true);
  }

  public static int write(FileDescriptor fd, long address, int length) throws IOException {
    return (int) handler.write(fd, address, length, false);
  }

  public static long writev(FileDescriptor fd, long address, int count) throws IOException {
    return handler.write(fd, address, count, true);
  }

  public static int available(FileDescriptor fd, int inKernel) throws IOException {
    return handler.available(fd, inKernel);
  }

  public static int sendUrgent(FileDescriptor fd, byte data) throws IOException {
    return handler.sendUrgent(fd, data);
  }

  public static void connecting(FileDescriptor fd, InetAddress address, int port) {
    handler.connecting(fd, address, port);
  }

  public static void connected(FileDescriptor fd) {
    handler.connected(fd);
  }

  public static void listening(FileDescriptor fd) {
    handler.listening(fd);
  }

  public static int accepted(FileDescriptor fd, InetSocketAddress[] remote, int result) {
    if (result > 0) {
      handler.accepted(fd, remote[0]);
    }
    return result;
  }

  public static void accepted(FileDescriptor fd, @Nullable SocketAddress remote) {
    handler.accepted(fd, remote);
  }

  public static void shutdown(FileDescriptor fd, int how) throws IOException {
    handler.shutdown(fd, how);
  }

  public static void closing(FileDescriptor fd) {
    handler.closing(fd);
  }

  public static void legacySocket(Object implementation) {
    handler.legacySocket(implementation);
  }
}
