package dev.overhear.internal.agent.datagram;

import dev.overhear.internal.agent.host.Memory;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The local ports on which this node has agreed to strip stamps. A promise outlasts its socket and
 * covers every source: a peer's lease may reach the next socket on the port, and a sender's port
 * may be changed by NAT or a reconnect.
 */
final class Promises {
  private final AtomicReferenceArray<byte @Nullable []> markers =
      new AtomicReferenceArray<>(0x10000);

  void make(int port, byte[] marker) {
    markers.set(port, marker);
  }

  /** Takes the address of at least a marker's length of bytes that arrived at a port. */
  boolean isStamped(int port, long datagram) {
    byte[] marker = markers.get(port);
    if (marker == null) {
      return false;
    }
    for (int i = 0; i < marker.length; i++) {
      if (Memory.getByte(datagram + i) != marker[i]) {
        return false;
      }
    }
    return true;
  }
}
