package dev.overhear.internal.agent.transport;

import static java.lang.invoke.MethodType.methodType;

import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketOption;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's own socket calls, which work on any descriptor. Loaded at the first use of a socket.
 */
final class JdkNatives {
  /** The JDK's status for a call that would block. */
  static final int UNAVAILABLE = -2;

  static final int SHUT_RD = 0;
  static final int SHUT_WR = 1;

  private static final String NET = "Net";
  private static final MethodType IO =
      methodType(int.class, FileDescriptor.class, long.class, int.class);
  private static final MethodHandle READ = dispatcher("SocketDispatcher", "read");
  private static final MethodHandle WRITE = dispatcher("SocketDispatcher", "write");
  private static final MethodHandle READ_VECTOR =
      dispatcher("SocketDispatcher", "readv", IO.changeReturnType(long.class));
  private static final MethodHandle WRITE_VECTOR =
      dispatcher("SocketDispatcher", "writev", IO.changeReturnType(long.class));
  private static final MethodHandle AVAILABLE =
      function(NET, "available", methodType(int.class, FileDescriptor.class));
  private static final MethodHandle GET_OPTION =
      function(
          NET,
          "getSocketOption",
          methodType(Object.class, FileDescriptor.class, SocketOption.class));
  private static final MethodHandle LOCAL_ADDRESS =
      function(NET, "localAddress", methodType(InetSocketAddress.class, FileDescriptor.class));
  private static final MethodHandle REMOTE_ADDRESS =
      function(NET, "remoteAddress", LOCAL_ADDRESS.type());

  /** Apart, since it is linked at the first close rather than at the first socket. */
  private static final class Ending {
    static final MethodHandle SHUTDOWN =
        function(NET, "shutdown", methodType(void.class, FileDescriptor.class, int.class));
  }

  /** What few hosts need, so that the others do not pay for linking it. */
  private static final class Rare {
    static final MethodHandle SEND_URGENT =
        function(NET, "sendOOB", methodType(int.class, FileDescriptor.class, byte.class));
    static final MethodHandle POLL =
        function(NET, "poll", methodType(int.class, FileDescriptor.class, int.class, long.class));
    static final MethodHandle DESCRIPTOR =
        method("SocketChannelImpl", "getFD", methodType(FileDescriptor.class));
    static final MethodHandle GET_IP_OPTION =
        function(
            NET,
            "getSocketOption",
            GET_OPTION.type().insertParameterTypes(1, ProtocolFamily.class));
    static final int LINUX_POLLOUT = 4;
  }

  private JdkNatives() {}

  static int read(FileDescriptor fd, long address, int length) throws IOException {
    return io(READ, fd, address, length);
  }

  static int write(FileDescriptor fd, long address, int length) throws IOException {
    return io(WRITE, fd, address, length);
  }

  static long readVector(FileDescriptor fd, long array, int count) throws IOException {
    try {
      return (long) READ_VECTOR.invokeExact(fd, array, count);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  static long writeVector(FileDescriptor fd, long array, int count) throws IOException {
    try {
      return (long) WRITE_VECTOR.invokeExact(fd, array, count);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  /** Calls a handle that {@link #dispatcher} gave. */
  static int io(MethodHandle call, FileDescriptor fd, long address, int length) throws IOException {
    try {
      return (int) call.invokeExact(fd, address, length);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  static int available(FileDescriptor fd) throws IOException {
    try {
      return (int) AVAILABLE.invokeExact(fd);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  static InetSocketAddress localAddress(FileDescriptor fd) throws IOException {
    return address(LOCAL_ADDRESS, fd);
  }

  static InetSocketAddress remoteAddress(FileDescriptor fd) throws IOException {
    return address(REMOTE_ADDRESS, fd);
  }

  static void shutdown(FileDescriptor fd, int how) throws IOException {
    try {
      Ending.SHUTDOWN.invokeExact(fd, how);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  static int sendUrgent(FileDescriptor fd, byte data) throws IOException {
    return (int) invoke(Rare.SEND_URGENT, fd, data);
  }

  static boolean isWritable(FileDescriptor fd) throws IOException {
    return ((int) invoke(Rare.POLL, fd, Rare.LINUX_POLLOUT, 0L) & Rare.LINUX_POLLOUT) != 0;
  }

  /** Returns null for a channel that is not the JDK's own. */
  static @Nullable FileDescriptor descriptorOf(SocketChannel channel) {
    try {
      return (FileDescriptor) Rare.DESCRIPTOR.invoke(channel);
    } catch (Throwable e) {
      return null;
    }
  }

  /** Datagram and Unix sockets pass the same hooks, and have no TCP options. */
  static boolean isTcp(FileDescriptor fd) {
    return option(fd, StandardSocketOptions.TCP_NODELAY) != null;
  }

  static boolean hasPeer(FileDescriptor fd) {
    try {
      return isTcp(fd) && remoteAddress(fd).getPort() > 0;
    } catch (IOException notConnected) {
      return false;
    }
  }

  /** Unix sockets and pipes have no IP options. */
  static boolean isUdp(FileDescriptor fd) {
    return !isTcp(fd)
        && (speaks(fd, StandardProtocolFamily.INET) || speaks(fd, StandardProtocolFamily.INET6));
  }

  static boolean isOn(FileDescriptor fd, SocketOption<Boolean> option) {
    return Boolean.TRUE.equals(option(fd, option));
  }

  /** A read or write of one of the JDK's dispatchers. */
  static MethodHandle dispatcher(String owner, String name) {
    return dispatcher(owner, name, IO);
  }

  private static MethodHandle dispatcher(String owner, String name, MethodType type) {
    try {
      Constructor<?> constructor = classOf(owner).getDeclaredConstructor();
      constructor.setAccessible(true);
      return method(owner, name, type).bindTo(constructor.newInstance());
    } catch (ReflectiveOperationException e) {
      throw moved(e);
    }
  }

  /** A static method of a class in {@code sun.nio.ch}. */
  static MethodHandle function(String owner, String name, MethodType type) {
    try {
      return MethodHandles.privateLookupIn(classOf(owner), MethodHandles.lookup())
          .findStatic(classOf(owner), name, type);
    } catch (ReflectiveOperationException e) {
      throw moved(e);
    }
  }

  /** Calls a handle off the hot path. */
  static Object invoke(MethodHandle call, Object... arguments) throws IOException {
    try {
      return call.invokeWithArguments(arguments);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  /** Throws what a method handle threw, as it is. */
  static IOException rethrow(Throwable thrown) {
    if (thrown instanceof IOException e) {
      return e;
    }
    if (thrown instanceof Error e) {
      throw e;
    }
    throw thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
  }

  static MethodHandle constructor(String owner) {
    try {
      return MethodHandles.privateLookupIn(classOf(owner), MethodHandles.lookup())
          .findConstructor(classOf(owner), methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw moved(e);
    }
  }

  static MethodHandle method(String owner, String name, MethodType type) {
    try {
      return MethodHandles.privateLookupIn(classOf(owner), MethodHandles.lookup())
          .findVirtual(classOf(owner), name, type);
    } catch (ReflectiveOperationException e) {
      throw moved(e);
    }
  }

  private static Class<?> classOf(String simpleName) throws ClassNotFoundException {
    return Class.forName("sun.nio.ch." + simpleName, false, null);
  }

  private static IllegalStateException moved(ReflectiveOperationException cause) {
    return new IllegalStateException("this JDK's socket internals have moved", cause);
  }

  private static InetSocketAddress address(MethodHandle call, FileDescriptor fd)
      throws IOException {
    try {
      return (InetSocketAddress) call.invokeExact(fd);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  static boolean speaks(FileDescriptor fd, ProtocolFamily family) {
    try {
      return Rare.GET_IP_OPTION.invoke(fd, family, StandardSocketOptions.IP_TOS) != null;
    } catch (Throwable e) {
      return false;
    }
  }

  static @Nullable Object option(FileDescriptor fd, SocketOption<?> option) {
    try {
      return (Object) GET_OPTION.invokeExact(fd, option);
    } catch (Throwable e) {
      return null;
    }
  }
}
