package dev.overhear.internal.agent.transport;

import java.io.FileDescriptor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A socket's system calls, made through the JDK's dispatcher. */
final class JdkKernel extends DescriptorKernel {
  private static final int END_OF_STREAM = -1;

  JdkKernel(int fd) {
    super(fd);
  }

  /**
   * What is known of one of the JDK's descriptors, which is adopted if it may be from before the
   * checker.
   */
  static SocketTable.@Nullable Socket find(Lifecycle lifecycle, FileDescriptor descriptor) {
    if (Descriptors.isOwn(descriptor)) {
      return null;
    }
    int fd = Descriptors.numberOf(descriptor);
    SocketTable.Socket socket = lifecycle.find(fd, descriptor);
    return socket == null && !lifecycle.probe.fire() && lifecycle.mayAdopt()
        ? lifecycle.adopt(fd, descriptor, new JdkKernel(fd))
        : socket;
  }

  @Override
  public int read(long address, int length) throws IOException {
    return JdkNatives.read(descriptor, address, length);
  }

  @Override
  public int write(long address, int length) throws IOException {
    return JdkNatives.write(descriptor, address, length);
  }

  @Override
  public boolean takesVectors() {
    return true;
  }

  @Override
  public int readVector(long array, int count) throws IOException {
    return (int) JdkNatives.readVector(descriptor, array, count);
  }

  @Override
  public int writeVector(long array, int count) throws IOException {
    return (int) JdkNatives.writeVector(descriptor, array, count);
  }

  @Override
  public int writeUrgent(byte data) throws IOException {
    return JdkNatives.sendUrgent(descriptor, data);
  }

  @Override
  public int wouldBlock() {
    return JdkNatives.UNAVAILABLE;
  }

  @Override
  public boolean isEndOfStream(int status) {
    return status == END_OF_STREAM;
  }
}
