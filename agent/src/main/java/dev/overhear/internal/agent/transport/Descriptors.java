package dev.overhear.internal.agent.transport;

import java.io.FileDescriptor;
import jdk.internal.access.JavaIOFileDescriptorAccess;
import jdk.internal.access.SharedSecrets;

/** Converts between a descriptor's number and the JDK's object for it. */
final class Descriptors {
  private static final JavaIOFileDescriptorAccess ACCESS =
      SharedSecrets.getJavaIOFileDescriptorAccess();

  private Descriptors() {}

  static int numberOf(FileDescriptor descriptor) {
    return ACCESS.get(descriptor);
  }

  static FileDescriptor of(int fd) {
    FileDescriptor descriptor = new FileDescriptor();
    ACCESS.set(descriptor, fd);
    return descriptor;
  }
}
