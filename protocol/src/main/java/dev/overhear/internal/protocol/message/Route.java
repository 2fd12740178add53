package dev.overhear.internal.protocol.message;

import java.io.Serializable;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The two addresses of a TCP connection, or the source and target of datagrams. Both ends see the
 * same route, unless NAT is between.
 */
public record Route(InetSocketAddress dialer, InetSocketAddress listener) implements Serializable {
  /** Whether the same route may also exist on another machine, as another connection. */
  public boolean isLoopback() {
    return listener.getAddress().isLoopbackAddress();
  }

  void write(ByteBuffer out) {
    Wire.putAddress(out, dialer);
    Wire.putAddress(out, listener);
  }

  static Route read(ByteBuffer in) {
    return new Route(Wire.getAddress(in), Wire.getAddress(in));
  }

  // Written out, since linking a record's generated methods would slow the host's start-up.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Route route
        && route.dialer.equals(dialer)
        && route.listener.equals(listener);
  }

  @Override
  public int hashCode() {
    return 31 * dialer.hashCode() + listener.hashCode();
  }
}
