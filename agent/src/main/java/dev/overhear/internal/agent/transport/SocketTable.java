package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.datagram.DatagramPort;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Finds a socket by its file descriptor, without a lock. */
final class SocketTable {
  /**
   * What is known of one descriptor. With neither a connection nor a port, it is none of ours.
   *
   * @param owner the JDK's object for the descriptor, or {@link #NETTY}. A number alone may have
   *     been reused
   */
  record Socket(Object owner, @Nullable Connection connection, @Nullable DatagramPort port) {}

  static final Object NETTY = new Object();

  private volatile AtomicReferenceArray<@Nullable Socket> byFd = new AtomicReferenceArray<>(256);

  @Nullable Socket get(int fd) {
    AtomicReferenceArray<@Nullable Socket> table = byFd;
    return fd >= 0 && fd < table.length() ? table.get(fd) : null;
  }

  synchronized void put(int fd, @Nullable Socket socket) {
    if (fd >= byFd.length()) {
      AtomicReferenceArray<@Nullable Socket> larger = new AtomicReferenceArray<>(2 * fd);
      for (int i = 0; i < byFd.length(); i++) {
        larger.set(i, byFd.get(i));
      }
      byFd = larger;
    }
    byFd.set(fd, socket);
  }
}
