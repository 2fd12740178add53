package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.stream.Kernel;
import java.io.FileDescriptor;
import java.io.IOException;
import java.lang.invoke.MethodHandle;

/** A socket's system calls, made through Netty's own native methods. */
final class NettyKernel implements Kernel {
  private final int fd;
  private final FileDescriptor descriptor;
  private final NettyNatives natives;

  NettyKernel(int fd, NettyNatives natives) {
    this.fd = fd;
    this.natives = natives;
    descriptor = Descriptors.of(fd);
  }

  @Override
  public int read(long address, int length) throws IOException {
    return call(natives.readAddress, address, length);
  }

  @Override
  public int write(long address, int length) throws IOException {
    return call(natives.writeAddress, address, length);
  }

  @Override
  public int available() throws IOException {
    return JdkNatives.available(descriptor);
  }

  @Override
  public boolean hasPeer() {
    return JdkNatives.hasPeer(descriptor);
  }

  @Override
  public boolean isEndOfStream(int status) {
    return status == 0;
  }

  private int call(MethodHandle method, long address, int length) throws IOException {
    try {
      return (int) method.invokeExact(fd, address, 0, length);
    } catch (Throwable e) {
      throw JdkNatives.rethrow(e);
    }
  }
}
