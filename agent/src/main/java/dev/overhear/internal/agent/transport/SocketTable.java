package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.datagram.DatagramPort;
import java.util.Arrays;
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

  @SuppressWarnings("VolatileArrayField") // See put.
  private volatile @Nullable Socket[] byFd = new Socket[256];

  @Nullable Socket get(int fd) {
    @Nullable Socket[] table = byFd;
    return fd >= 0 && fd < table.length ? table[fd] : null;
  }

  synchronized void put(int fd, @Nullable Socket socket) {
    @Nullable Socket[] table = fd < byFd.length ? byFd : Arrays.copyOf(byFd, 2 * fd);
    table[fd] = socket;
    // This write publishes the element too.
    byFd = table;
  }
}
