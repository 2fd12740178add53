package dev.overhear.internal.agent.datagram;

import dev.overhear.internal.agent.host.Memory;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Between which ports this node has agreed to strip stamps. A promise outlasts its socket, since a
 * peer's lease may reach the next socket on the port.
 */
final class Promises {
  /** For a sender whose port is not known, or may be changed by NAT. */
  static final int ANY_SOURCE = 0;

  private final AtomicReferenceArray<byte @Nullable []> markers =
      new AtomicReferenceArray<>(0x10000);
  private final PortSet sources = new PortSet();
  private final PortSet openToAny = new PortSet();

  void make(int port, int source, byte[] marker) {
    markers.set(port, marker);
    if (source == ANY_SOURCE) {
      openToAny.add(port);
    } else {
      sources.add(source);
    }
  }

  /** Takes the address of at least a marker's length of bytes that arrived at a port. */
  boolean isStamped(int port, int source, long datagram) {
    byte[] marker = markers.get(port);
    if (marker == null || !(sources.contains(source) || openToAny.contains(port))) {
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
