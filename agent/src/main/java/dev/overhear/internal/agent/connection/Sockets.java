package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.datagram.Datagrams;
import dev.overhear.internal.agent.node.Node;

/** All that a node knows of its sockets. */
public record Sockets(Node node, Connections connections, Datagrams datagrams) {
  public Sockets(Node node) {
    this(node, new Connections(node), new Datagrams(node));
  }
}
