package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;

/** Ends a message at each line feed. */
final class LineFramer implements Framer {
  @Override
  public int scan(long address, int length) {
    for (int i = 0; i < length; i++) {
      if (Memory.getByte(address + i) == '\n') {
        return i + 1;
      }
    }
    return INCOMPLETE;
  }

  @Override
  public boolean endsWithStream() {
    return true;
  }
}
