package dev.overhear.internal.checker.hub;

import dev.overhear.internal.protocol.link.EndpointId;
import dev.overhear.internal.protocol.link.Opener;
import dev.overhear.internal.protocol.link.ReliableStream;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** One link to the hub: an agent's, a child checker's, or that of a user with a command. */
final class Member {
  final EndpointId id;
  final Opener opener;
  final ReliableStream stream;
  InetSocketAddress address;

  /** Null until its first message, and once the agent has moved to another link. */
  @Nullable Attendee attendee;

  /** The name of the child checker at its other end, if that is one. */
  @Nullable String child;

  /** How long it has said nothing, counted only while the checker was able to listen. */
  long quietUs;

  Member(EndpointId id, Opener opener, InetSocketAddress address) {
    this.id = id;
    this.opener = opener;
    this.address = address;
    stream = new ReliableStream(address.getAddress().isLoopbackAddress());
  }
}
