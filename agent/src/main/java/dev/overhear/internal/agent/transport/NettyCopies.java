package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.weave.Weaver;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The copies of Netty's native transport that the host has loaded, and which of them are fully
 * hooked.
 */
public final class NettyCopies {
  private static final String EPOLL_SOCKET = "channel.epoll.LinuxSocket";

  private final Lifecycle lifecycle;
  private final Instrumentation instrumentation;
  private final ClassValue<NettyNatives> natives;
  private final ClassValue<Boolean> hooked;

  public NettyCopies(Lifecycle lifecycle, Weaver weaver, Instrumentation instrumentation) {
    this.lifecycle = lifecycle;
    this.instrumentation = instrumentation;
    natives =
        new ClassValue<>() {
          @Override
          protected NettyNatives computeValue(Class<?> owner) {
            return new NettyNatives(lookUpIn(owner));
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

  NettyNatives nativesOf(Class<?> owner) {
    return natives.get(owner);
  }

  boolean isHooked(Object socket) {
    return hooked.get(socket.getClass());
  }

  /**
   * Whether a socket is of a transport, such as io_uring, that shares these classes but moves its
   * bytes elsewhere.
   */
  static boolean isForeign(Object socket) {
    String name = socket.getClass().getName();
    return !name.endsWith(EPOLL_SOCKET) && !name.endsWith("channel.unix.Socket");
  }

  /**
   * The system calls of a socket, given any class of its copy. Null if that copy is not fully
   * hooked.
   */
  @Nullable Kernel kernelOf(int fd, Class<?> any) {
    try {
      String prefix = any.getName().substring(0, any.getName().lastIndexOf("channel."));
      Class<?> socket = Class.forName(prefix + EPOLL_SOCKET, false, any.getClassLoader());
      return hooked.get(socket)
          ? new NettyKernel(fd, natives.get(socket.getSuperclass().getSuperclass()))
          : null;
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  /** What is known of a descriptor, which is adopted if it may be from before the checker. */
  SocketTable.@Nullable Socket find(int fd, Class<?> any) {
    SocketTable.Socket socket = lifecycle.find(fd, SocketTable.NETTY);
    return socket == null && lifecycle.mayAdopt()
        ? lifecycle.adopt(fd, SocketTable.NETTY, kernelOf(fd, any))
        : socket;
  }

  /** Full access to one of Netty's classes, also where Netty is a module. */
  MethodHandles.Lookup lookUpIn(Class<?> owner) {
    Module netty = owner.getModule();
    Module agent = NettyCopies.class.getModule();
    if (!netty.isOpen(owner.getPackageName(), agent)) {
      instrumentation.redefineModule(
          netty,
          Set.of(),
          Map.of(),
          Map.of(owner.getPackageName(), Set.of(agent)),
          Set.of(),
          Map.of());
    }
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup());
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private boolean isFullyHooked(Class<?> socketClass, Weaver weaver) {
    try {
      if (socketClass.getName().endsWith(EPOLL_SOCKET)
          && weaver.missingNettyHooks(socketClass).isEmpty()) {
        return true;
      }
    } catch (ClassNotFoundException | LinkageError e) {
      Log.debug("unknown Netty layout: " + e);
    }
    String name = socketClass.getName();
    lifecycle.unobservable((name.contains("uring") ? "io_uring " : "") + "sockets of " + name);
    return false;
  }
}
