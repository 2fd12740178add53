package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.stream.Kernel;
import dev.overhear.internal.agent.stream.Spare;
import java.io.FileDescriptor;
import java.io.IOException;

/** The system calls that are the same whichever transport owns a socket. */
abstract class DescriptorKernel implements Kernel {
  final FileDescriptor descriptor;

  DescriptorKernel(int fd) {
    descriptor = Descriptors.of(fd);
  }

  @Override
  public final int available() throws IOException {
    return JdkNatives.available(descriptor);
  }

  @Override
  public final boolean hasPeer() {
    return JdkNatives.hasPeer(descriptor);
  }

  @Override
  public final Spare duplicate() throws IOException {
    try {
      return new SpareDescriptor(Descriptors.numberOf(descriptor));
    } catch (LinkageError e) {
      throw new IOException("this JDK's socket internals have moved", e);
    }
  }
}
