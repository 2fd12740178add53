package dev.overhear.internal.agent.stream;

/** Sees the payload of one direction of a connection. */
public interface StreamObserver {
  long NO_STAMP = 0;

  /**
   * Sees bytes that are about to be written, or have just been read.
   *
   * @param stamp the clock that came with them, or {@link #NO_STAMP}
   * @return a clock that is at least that of every event that these bytes caused
   */
  long observe(long address, int length, long stamp);

  /** A stamped stream starts with this token, ahead of its payload. */
  default void linked(long token) {}

  /** The host went on to write other bytes than those it had offered and were observed. */
  void diverged();

  /** The stream has reached its end. */
  void ended();
}
