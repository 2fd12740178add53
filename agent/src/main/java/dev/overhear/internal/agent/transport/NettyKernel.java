package dev.overhear.internal.agent.transport;

import java.io.IOException;
import java.lang.invoke.MethodHandle;

/** A socket's system calls, made through Netty's own native methods. */
final class NettyKernel extends DescriptorKernel {
  static final int LINUX_EAGAIN = -11;

  private final int fd;

  private final NettyNatives natives;

  NettyKernel(int fd, NettyNatives natives) {
    super(fd);
    this.fd = fd;
    this.natives = natives;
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
  public int wouldBlock() {
    return LINUX_EAGAIN;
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
