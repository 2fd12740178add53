package dev.overhear.internal.checker.hub;

import dev.overhear.internal.checker.order.Feed;
import dev.overhear.internal.protocol.link.EndpointId;
import dev.overhear.internal.protocol.link.Opener;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.ToChecker;
import java.net.InetSocketAddress;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One agent, as the hub knows it. */
final class Member {
  final EndpointId id;
  final Opener opener;
  final ReliableStream stream;
  InetSocketAddress address;

  /** Null until its first message. */
  ToChecker.@Nullable Hello hello;

  String name = "";
  BooleanSupplier isDead = () -> false;
  boolean ended;
  boolean setAside;

  /** How long it has said nothing, counted only while the checker was able to listen. */
  long quietUs;

  /** Touched on the checking thread alone. */
  @Nullable Feed feed;

  Member(EndpointId id, Opener opener, InetSocketAddress address) {
    this.id = id;
    this.opener = opener;
    this.address = address;
    stream = new ReliableStream(address.getAddress().isLoopbackAddress());
  }

  Party party() {
    return new Party(name, hello == null ? "" : hello.role());
  }

  boolean allowsFaults() {
    return hello != null && hello.allowsFaults();
  }

  String network() {
    return hello == null ? "" : hello.network();
  }
}
