package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.host.Log;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.stream.Scratch;
import dev.overhear.internal.agent.stream.Spare;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.SocketOption;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;

/**
 * A duplicate of a socket's descriptor, used through the JDK's natives. Loaded at the first fault.
 */
final class SpareDescriptor implements Spare {
  /** The socket may be a blocking one. If it polls as writable, it takes this much at once. */
  private static final int PIECE_BYTES = 4_096;

  private static final MethodHandle DUP =
      JdkNatives.function("InheritedChannel", "dup", MethodType.methodType(int.class, int.class));
  private static final MethodHandle SET_OPTION =
      JdkNatives.function(
          "Net",
          "setSocketOption",
          MethodType.methodType(
              void.class, FileDescriptor.class, SocketOption.class, Object.class));
  private static final MethodHandle WRITE_DATAGRAM =
      JdkNatives.dispatcher("DatagramDispatcher", "write");

  /** The JDK's class that lays out a {@code sockaddr} as the system wants it. */
  private static final String SOCKADDR = "NativeSocketAddress";

  private static final MethodHandle NEW_SOCKADDR = JdkNatives.constructor(SOCKADDR);
  private static final MethodHandle ENCODE =
      JdkNatives.method(
          SOCKADDR,
          "encode",
          MethodType.methodType(int.class, ProtocolFamily.class, InetSocketAddress.class));
  private static final MethodHandle ADDRESS =
      JdkNatives.method(SOCKADDR, "address", MethodType.methodType(long.class));

  private final FileDescriptor descriptor;

  SpareDescriptor(int fd) throws IOException {
    descriptor = Descriptors.of((int) JdkNatives.invoke(DUP, fd));
  }

  @Override
  public int write(byte[] bytes, int from) throws IOException {
    if (!JdkNatives.isWritable(descriptor)) {
      return 0;
    }
    int length = Math.min(bytes.length - from, PIECE_BYTES);
    long scratch = Scratch.take();
    try {
      Memory.copy(bytes, from, scratch, length);
      return Math.max(0, JdkNatives.write(descriptor, scratch, length));
    } finally {
      Scratch.give(scratch);
    }
  }

  @Override
  public void send(byte[] datagram, InetSocketAddress target) throws IOException {
    long scratch = Scratch.take();
    try {
      Memory.copy(datagram, 0, scratch, datagram.length);
      if (isConnectedTo(target)) {
        JdkNatives.io(WRITE_DATAGRAM, descriptor, scratch, datagram.length);
      } else {
        sendTo(scratch, datagram.length, target);
      }
    } finally {
      Scratch.give(scratch);
    }
  }

  @Override
  public void shutdownOutput() throws IOException {
    JdkNatives.shutdown(descriptor, JdkNatives.SHUT_WR);
  }

  // Linux wakes a socket's writers whenever its buffer's size is set.
  @Override
  public void wakeWriters() {
    Object size = JdkNatives.option(descriptor, StandardSocketOptions.SO_SNDBUF);
    try {
      if (size != null) {
        JdkNatives.invoke(SET_OPTION, descriptor, StandardSocketOptions.SO_SNDBUF, size);
      }
    } catch (IOException e) {
      Log.debug("cannot wake a writer: " + e);
    }
  }

  @Override
  public void close() {
    try {
      new FileInputStream(descriptor).close();
    } catch (IOException e) {
      Log.debug("cannot close a spare descriptor: " + e);
    }
  }

  private boolean isConnectedTo(InetSocketAddress target) {
    try {
      return JdkNatives.remoteAddress(descriptor).equals(target);
    } catch (IOException notConnected) {
      return false;
    }
  }

  private void sendTo(long address, int length, InetSocketAddress target) throws IOException {
    ProtocolFamily family =
        JdkNatives.speaks(descriptor, StandardProtocolFamily.INET6)
            ? StandardProtocolFamily.INET6
            : StandardProtocolFamily.INET;
    Object encoded = JdkNatives.invoke(NEW_SOCKADDR);
    long sockaddr = (long) JdkNatives.invoke(ADDRESS, encoded);
    try {
      int size = (int) JdkNatives.invoke(ENCODE, encoded, family, target);
      JdkDatagrams.sendNative(descriptor, address, length, sockaddr, size);
    } finally {
      Memory.free(sockaddr);
    }
  }
}
