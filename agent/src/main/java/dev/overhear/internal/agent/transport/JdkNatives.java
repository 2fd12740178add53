package dev.overhear.internal.agent.transport;

import static java.lang.invoke.MethodType.methodType;

import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.net.InetSocketAddress;
import java.net.SocketOption;
import java.net.StandardSocketOptions;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's own socket calls, which work on any descriptor. Loaded at the first use of a socket.
 */
final class JdkNatives {
  private static final MethodHandle READ;
  private static final MethodHandle WRITE;
  private static final MethodHandle AVAILABLE;
  private static final MethodHandle GET_OPTION;
  private static final MethodHandle LOCAL_ADDRESS;
  private static final MethodHandle DESCRIPTOR;

  static {
    try {
      Class<?> net = Class.forName("sun.nio.ch.Net");
      MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(net, MethodHandles.lookup());
      Class<?> type = Class.forName("sun.nio.ch.SocketDispatcher");
      Constructor<?> constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true);
      Object dispatcher = constructor.newInstance();
      MethodType io = methodType(int.class, FileDescriptor.class, long.class, int.class);
      READ = lookup.findVirtual(type, "read", io).bindTo(dispatcher);
      WRITE = lookup.findVirtual(type, "write", io).bindTo(dispatcher);
      AVAILABLE = lookup.findStatic(net, "available", methodType(int.class, FileDescriptor.class));
      GET_OPTION =
          lookup.findStatic(
              net,
              "getSocketOption",
              methodType(Object.class, FileDescriptor.class, SocketOption.class));
      LOCAL_ADDRESS =
          lookup.findStatic(
              net, "localAddress", methodType(InetSocketAddress.class, FileDescriptor.class));
      DESCRIPTOR =
          lookup
              .findVirtual(
                  Class.forName("sun.nio.ch.SocketChannelImpl"),
                  "getFD",
                  methodType(FileDescriptor.class))
              .asType(methodType(FileDescriptor.class, SocketChannel.class));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this JDK's socket internals have moved", e);
    }
  }

  private JdkNatives() {}

  static int read(FileDescriptor fd, long address, int length) throws IOException {
    try {
      return (int) READ.invokeExact(fd, address, length);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  static int write(FileDescriptor fd, long address, int length) throws IOException {
    try {
      return (int) WRITE.invokeExact(fd, address, length);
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
    try {
      return (InetSocketAddress) LOCAL_ADDRESS.invokeExact(fd);
    } catch (Throwable e) {
      throw rethrow(e);
    }
  }

  /** Returns null for a channel that is not the JDK's own. */
  static @Nullable FileDescriptor descriptorOf(SocketChannel channel) {
    try {
      return (FileDescriptor) DESCRIPTOR.invokeExact(channel);
    } catch (Throwable e) {
      return null;
    }
  }

  /** Datagram and Unix sockets pass the same hooks, and have no TCP options. */
  static boolean isTcp(FileDescriptor fd) {
    return option(fd, StandardSocketOptions.TCP_NODELAY) != null;
  }

  static boolean sharesPort(FileDescriptor fd) {
    return Boolean.TRUE.equals(option(fd, StandardSocketOptions.SO_REUSEPORT));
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

  private static @Nullable Object option(FileDescriptor fd, SocketOption<?> option) {
    try {
      return (Object) GET_OPTION.invokeExact(fd, option);
    } catch (Throwable e) {
      return null;
    }
  }
}
