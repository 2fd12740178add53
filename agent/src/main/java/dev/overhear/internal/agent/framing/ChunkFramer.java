package dev.overhear.internal.agent.framing;

/** Takes whatever one call moves as one message. */
record ChunkFramer(@Override int flags) implements Framer {
  @Override
  public int scan(long address, int length) {
    return length;
  }
}
