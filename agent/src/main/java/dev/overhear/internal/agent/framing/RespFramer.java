package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.Traffic;

/** Finds the ends of Redis's values, in RESP2 and RESP3, and of its inline commands. */
final class RespFramer implements Framer {
  private static final String TYPES = "+-:_,#($=!*~>%|";
  private static final long MAX_COUNT = 1L << 30;
  private static final int AT_LINE_START = -1;
  private static final int CRLF_BYTES = 2;

  private int type = AT_LINE_START;
  private long count;
  private boolean negative;
  private boolean numeric;
  private long valuesLeft = 1;
  private long bytesLeft;
  private boolean nested;
  private boolean lost;

  /** Whether it has been given just the first line of a command. */
  boolean hasRecognised() {
    return nested && !lost && bytesLeft == 0;
  }

  @Override
  public int scan(long address, int length) {
    int at = 0;
    while (at < length && !lost) {
      if (bytesLeft > 0) {
        int step = (int) Math.min(bytesLeft, length - at);
        at += step;
        bytesLeft -= step;
      } else {
        take(Memory.getByte(address + at++) & 0xff);
      }
      if (valuesLeft == 0 && bytesLeft == 0 && !lost) {
        valuesLeft = 1;
        nested = false;
        return at;
      }
    }
    return lost ? length : INCOMPLETE;
  }

  @Override
  public int flags() {
    return lost ? Traffic.UNFRAMED : Traffic.RESP;
  }

  private void take(int next) {
    if (type == AT_LINE_START) {
      type = next;
      count = 0;
      negative = false;
      numeric = true;
      lost = nested && TYPES.indexOf(next) < 0;
    } else if (next >= '0' && next <= '9' && count <= MAX_COUNT) {
      count = count * 10 + (next - '0');
    } else if (next == '-') {
      negative = true;
    } else if (next != '\r' && next != '\n') {
      numeric = false;
    }
    if (next == '\n') {
      endLine();
    }
  }

  private void endLine() {
    long size = negative ? 0 : count;
    long children =
        switch (type) {
          case '*', '~', '>' -> size;
          case '%' -> 2 * size;
          // Attributes come before the value that they describe.
          case '|' -> 2 * size + 1;
          default -> 0;
        };
    boolean bulk = type == '$' || type == '=' || type == '!';
    lost |= (bulk || children > 0) && (!numeric || count > MAX_COUNT);
    bytesLeft = bulk && !negative ? count + CRLF_BYTES : 0;
    valuesLeft += children - 1;
    nested |= children > 0;
    type = AT_LINE_START;
  }
}
