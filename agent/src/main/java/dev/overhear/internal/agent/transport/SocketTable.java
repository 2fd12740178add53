package dev.overhear.internal.agent.transport;

import dev.overhear.internal.agent.connection.Connection;
import dev.overhear.internal.agent.connection.Connections;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Finds a connection by its file descriptor, without a lock. */
public final class SocketTable {
  private volatile AtomicReferenceArray<@Nullable Connection> byFd =
      new AtomicReferenceArray<>(256);
  private volatile @Nullable Connections connections;

  @Nullable Connection get(int fd) {
    AtomicReferenceArray<@Nullable Connection> table = byFd;
    return fd >= 0 && fd < table.length() ? table.get(fd) : null;
  }

  /** From now on, closes are passed on. Until then they must not wake the agent. */
  Connections use(Connections awake) {
    connections = awake;
    return awake;
  }

  /** The node's connections, if a socket has been used. */
  @Nullable Connections inUse() {
    return connections;
  }

  synchronized void put(int fd, @Nullable Connection connection) {
    if (fd >= byFd.length()) {
      AtomicReferenceArray<@Nullable Connection> larger = new AtomicReferenceArray<>(2 * fd);
      for (int i = 0; i < byFd.length(); i++) {
        larger.set(i, byFd.get(i));
      }
      byFd = larger;
    }
    byFd.set(fd, connection);
  }

  void closing(int fd) {
    Connections awake = connections;
    if (awake != null) {
      if (get(fd) != null) {
        put(fd, null);
      }
      awake.closing(fd);
    }
  }
}
