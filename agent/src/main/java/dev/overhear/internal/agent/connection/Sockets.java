package dev.overhear.internal.agent.connection;

import dev.overhear.internal.agent.datagram.Datagrams;
import dev.overhear.internal.agent.fault.Injector;
import dev.overhear.internal.agent.node.Node;

/** All that a node knows of its sockets. */
public record Sockets(Node node, Injector injector, Connections connections, Datagrams datagrams) {
  public Sockets(Node node, Injector injector) {
    this(node, injector, new Connections(node, injector), new Datagrams(node, injector));
  }
}
