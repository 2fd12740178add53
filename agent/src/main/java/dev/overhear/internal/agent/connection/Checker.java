package dev.overhear.internal.agent.connection;

import dev.overhear.internal.protocol.message.Route;

/** What the host's threads ask of the checker. Every wait is bounded. */
public interface Checker {
  /** Returns once the checker knows to send this node the questions about a port. */
  void claim(int port, boolean dials);

  /** Whether a live agent confirms that it holds the other end. No answer in time means no. */
  boolean confirmPeer(long connection, Route route, boolean dialed);

  /** Holds a writer back once the JVM has said goodbye, as its bytes could not be reported. */
  void holdIfExiting();
}
