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

  /** An object of the agent's own, whose calls the hooks let pass. */
  static FileDescriptor of(int fd) {
    FileDescriptor descriptor = new FileDescriptor();
    ACCESS.set(descriptor, fd);
    // No socket of the JDK's has this flag, and no socket call looks at it.
    ACCESS.setAppend(descriptor, true);
    return descriptor;
  }

  static boolean isOwn(FileDescriptor descriptor) {
    return ACCESS.getAppend(descriptor);
  }
}
