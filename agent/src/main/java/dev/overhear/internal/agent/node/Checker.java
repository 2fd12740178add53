package dev.overhear.internal.agent.node;

import dev.overhear.internal.protocol.message.End;
import dev.overhear.internal.protocol.message.Party;
import dev.overhear.internal.protocol.message.Route;

/** What the host's threads ask of the checker. Every wait is bounded. */
public interface Checker {
  /** A reply that may be yet to come. */
  interface Reply {
    boolean isIn();

    /** Whether it is yes. No reply in time means no. */
    boolean await();

    /** After the wait for an ask: who holds the other end. */
    Party peer();
  }

  /** Has the checker send this node the questions about a port. */
  Reply claim(int port, End end);

  /** Asks whether a live agent holds the other end of a route. */
  Reply ask(Route route, End end);

  /** Holds a writer back once the JVM has said goodbye, as its bytes could not be reported. */
  void holdIfExiting();

  boolean isExiting();
}
