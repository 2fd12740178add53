package dev.overhear.property;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Something that happened at a node. Only the checker implements this interface. */
public interface Event {
  /** What happened. Later releases may add kinds. */
  enum Kind {
    STARTED,
    SENT,
    RECEIVED,
    DID,
    FAULT,
    STOPPED,
    /** Bytes that are reported only as a causal edge. Properties never see these. */
    LINK_SENT,
    /** The other end of a {@link #LINK_SENT}. */
    LINK_RECEIVED
  }

  String node();

  @Nullable String role();

  /** The Lamport clock. */
  long clock();

  /** Microseconds on the checker's timeline. */
  long time();

  Kind kind();

  /** A node's name, or an address where the other end has no agent. */
  @Nullable String peer();

  @Nullable String channel();

  @Nullable String type();

  /**
   * Values are null, or a Long, Double, String, Boolean, or an unmodifiable List or Map of these.
   */
  Map<String, @Nullable Object> fields();

  /** Unique to a send, and the same on each of its receives. */
  @Nullable String message();
}
