package dev.overhear.internal.protocol.message;

import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Rules about socket addresses that agents and the checker must apply alike. */
public final class Addresses {
  /** The length of an address in a datagram's report: IPv6, or IPv4 mapped into it. */
  public static final int MAPPED_BYTES = 16;

  private Addresses() {}

  /**
   * Whether a socket that is bound to one address gets what is sent to another, on its own machine.
   */
  public static boolean covers(InetSocketAddress bound, InetSocketAddress target) {
    InetAddress own = bound.getAddress();
    boolean family = own instanceof Inet6Address || target.getAddress() instanceof Inet4Address;
    return bound.getPort() == target.getPort()
        && (own.isAnyLocalAddress() ? family : own.equals(target.getAddress()));
  }

  /** Takes 4 or 16 bytes. A mapped IPv4 address comes out as IPv4. */
  public static InetSocketAddress of(byte[] address, int port) {
    try {
      return new InetSocketAddress(InetAddress.getByAddress(address), port);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("an address is neither IPv4 nor IPv6", e);
    }
  }

  /** Writes 4 or 16 bytes as 16. */
  public static void map(byte[] address, int length, byte[] mapped) {
    Arrays.fill(mapped, 0, MAPPED_BYTES, (byte) 0);
    Arrays.fill(mapped, 10, 12, (byte) 0xff);
    ByteBuffer.wrap(mapped).put(MAPPED_BYTES - length, address, 0, length);
  }
}
