package dev.overhear.internal.agent.datagram;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.Addresses;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The other end of a datagram. It is mutable, so that finding a peer's lease allocates nothing. */
public final class Peer {
  private static final int AF_INET = 2;
  private static final int PORT_AT = 2;
  private static final int IPV4_AT = 4;
  private static final int IPV6_AT = 8;
  private static final int MAPPING_AT = 10;
  private static final byte[] WILDCARD_IPV6 = new byte[Addresses.MAPPED_BYTES];
  private static final byte[] WILDCARD_IPV4 = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, -1, 0, 0, 0, 0};
  private static final byte[] LOOPBACK_IPV6 = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1};
  private static final byte[] LOOPBACK_IPV4 = {127, 0, 0, 1};

  final byte[] address = new byte[Addresses.MAPPED_BYTES];
  int port;

  private final byte[] ipv4 = new byte[4];

  /** Takes the first 4 or 16 bytes of an array. */
  public Peer set(byte[] bytes, int length, int newPort) {
    Addresses.map(bytes, length, address);
    port = newPort;
    return this;
  }

  public Peer set(InetAddress host, int newPort) {
    byte[] bytes = host.getAddress();
    return set(bytes, bytes.length, newPort);
  }

  /** Takes a native {@code sockaddr}. */
  public Peer setNative(long sockaddr) {
    port =
        (Memory.getByte(sockaddr + PORT_AT) & 0xff) << Byte.SIZE
            | (Memory.getByte(sockaddr + PORT_AT + 1) & 0xff);
    // The family is the first byte on little-endian Linux, and the second elsewhere.
    if (Memory.getByte(sockaddr) == AF_INET || Memory.getByte(sockaddr + 1) == AF_INET) {
      Memory.copy(sockaddr + IPV4_AT, ipv4, 0, ipv4.length);
      return set(ipv4, ipv4.length, port);
    }
    Memory.copy(sockaddr + IPV6_AT, address, 0, address.length);
    return this;
  }

  /** The kernel takes the wildcard to mean the sender's own address. */
  void resolveWildcard(InetAddress own) {
    if (Arrays.equals(address, WILDCARD_IPV6) || Arrays.equals(address, WILDCARD_IPV4)) {
      byte[] loopback = address[MAPPING_AT] == 0 ? LOOPBACK_IPV6 : LOOPBACK_IPV4;
      byte[] meant = own.isAnyLocalAddress() ? loopback : own.getAddress();
      set(meant, meant.length, port);
    }
  }

  Peer copy() {
    return new Peer().set(address, address.length, port);
  }

  InetSocketAddress toSocketAddress() {
    return Addresses.of(address, port);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Peer peer && peer.port == port && Arrays.equals(peer.address, address);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(address) + port;
  }
}
