package dev.overhear.internal.agent.stream;

import java.io.IOException;
import java.net.InetSocketAddress;

/**
 * A second descriptor of one of the host's sockets. It keeps the socket open, and no call on it
 * blocks.
 */
public interface Spare {
  /** Makes one, while the host's own descriptor is open. */
  interface Source {
    Spare duplicate() throws IOException;
  }

  /**
   * Writes some of a stream's bytes, and returns how many. That is 0 where the kernel has no room.
   */
  int write(byte[] bytes, int from) throws IOException;

  void send(byte[] datagram, InetSocketAddress target) throws IOException;

  void shutdownOutput() throws IOException;

  /** Makes an edge-triggered loop try again, after it was told that a write would block. */
  void wakeWriters();

  void close();
}
