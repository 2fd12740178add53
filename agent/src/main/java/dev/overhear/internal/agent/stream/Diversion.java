package dev.overhear.internal.agent.stream;

/** Another way for the host's bytes to reach the kernel than at once and as they are. */
public interface Diversion {
  /** Whether the next bytes go this way. It is asked between frames. */
  boolean engage();

  /** Uses up some of the bytes, and returns false if there is no room for any. */
  boolean take(HostBuffers buffers);

  /** Whether bytes that it has taken are yet to reach the kernel. */
  boolean isHolding();
}
