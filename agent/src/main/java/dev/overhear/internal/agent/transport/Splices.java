package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.stream.Scratch;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * Does Netty's {@code spliceTo} by copying, since the kernel would move stamps along with the
 * payload.
 */
final class Splices {
  /** A pipe that polls as writable takes this much at once. */
  private static final int PIPE_BYTES = 4_096;

  /** What has left a pipe, and its socket has not taken yet. */
  private final Map<Connection, byte[]> leftovers =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** Returns how many bytes were moved, which is 0 where the call would block. */
  static int fromSocket(Connection source, int pipe, long length) throws IOException {
    FileDescriptor target = Descriptors.of(pipe);
    long scratch = Scratch.take();
    try {
      source.reader().buffers().add(scratch, (int) Math.min(length, PIPE_BYTES));
      int count = JdkNatives.isWritable(target) ? checked(source.reader().read()) : 0;
      return count == 0 ? 0 : JdkNatives.write(target, scratch, count);
    } finally {
      Scratch.give(scratch);
    }
  }

  int toSocket(int pipe, Connection target, long length) throws IOException {
    long scratch = Scratch.take();
    try {
      byte[] leftover = leftovers.remove(target);
      int count =
          leftover != null
              ? leftover.length
              : JdkNatives.read(
                  Descriptors.of(pipe), scratch, (int) Math.min(length, Scratch.BYTES));
      if (leftover != null) {
        Memory.copy(leftover, 0, scratch, count);
      } else if (count <= 0) {
        return 0;
      }
      target.writer().buffers().add(scratch, count);
      int written = checked(target.writer().write());
      if (written < count) {
        byte[] rest = new byte[count - written];
        Memory.copy(scratch + written, rest, 0, rest.length);
        leftovers.put(target, rest);
      }
      return written;
    } finally {
      Scratch.give(scratch);
    }
  }

  private static int checked(long result) throws IOException {
    if (result < 0 && result != NettyKernel.LINUX_EAGAIN) {
      throw new IOException("splice(..) failed with error " + -result);
    }
    return (int) Math.max(0, result);
  }
}
