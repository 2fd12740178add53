package dev.overhear.internal.agent.transport;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.nio.ByteBuffer;

/** The native reads and writes of one Netty class, {@code FileDescriptor} or {@code Socket}. */
final class NettyNatives {
  final MethodHandle read;
  final MethodHandle readAddress;
  final MethodHandle write;
  final MethodHandle writeAddress;
  final MethodHandle writev;
  final MethodHandle writevAddresses;
  final MethodHandle shutdown;

  private final MethodHandles.Lookup lookup;

  NettyNatives(MethodHandles.Lookup lookup) {
    this.lookup = lookup;
    boolean socket = lookup.lookupClass().getName().endsWith(".Socket");
    MethodType buffer = methodType(int.class, int.class, ByteBuffer.class, int.class, int.class);
    MethodType address = buffer.changeParameterType(1, long.class);
    read = find(socket ? "recv" : "read", buffer);
    readAddress = find(socket ? "recvAddress" : "readAddress", address);
    write = find(socket ? "send" : "write", buffer);
    writeAddress = find(socket ? "sendAddress" : "writeAddress", address);
    shutdown = find("shutdown", methodType(int.class, int.class, boolean.class, boolean.class));
    writev =
        find(
            "writev",
            methodType(
                long.class, int.class, ByteBuffer[].class, int.class, int.class, long.class));
    writevAddresses =
        find("writevAddresses", methodType(long.class, int.class, long.class, int.class));
  }

  private MethodHandle find(String name, MethodType type) {
    try {
      return lookup.findStatic(lookup.lookupClass(), name, type);
    } catch (ReflectiveOperationException e) {
      // The class has no such method, so it has no woven call that would use this handle either.
      return MethodHandles.empty(type);
    }
  }
}
