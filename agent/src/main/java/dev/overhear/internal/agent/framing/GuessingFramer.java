package dev.overhear.internal.agent.framing;

import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.protocol.message.Traffic;
import org.jspecify.annotations.Nullable;

/**
 * Takes a stream for HTTP or RESP if its first line says so. Else it splits lines until a byte
 * shows that the stream is not text, and takes chunks from then on. The guess depends on the bytes
 * alone, so both ends of a connection make the same one.
 */
final class GuessingFramer implements Framer {
  private static final int ESCAPE = 0x1b;
  private static final long EIGHT_SPACES = 0x2020202020202020L;

  private static final int FIRST_BEYOND_UTF8 = 0xf5;

  private final Conversation conversation;
  private final HttpFramer http;
  private final RespFramer resp = new RespFramer();
  private @Nullable Framer chosen;
  private boolean onFirstLine = true;
  private int firstByte = -1;
  private boolean binary;

  GuessingFramer(Conversation conversation) {
    this.conversation = conversation;
    http = new HttpFramer(conversation);
  }

  @Override
  public int scan(long address, int length) {
    if (onFirstLine && firstByte < 0) {
      firstByte = Memory.getByte(address) & 0xff;
      chosen = conversation.speaksResp ? resp : null;
    }
    if (chosen != null) {
      return chosen.scan(address, length);
    }
    int end = scanText(address, length);
    if (!onFirstLine || binary) {
      return end;
    }
    http.scan(address, end == INCOMPLETE ? length : end);
    resp.scan(address, end == INCOMPLETE ? length : end);
    if (end == INCOMPLETE || !choose()) {
      return end;
    }
    int rest = end == length ? INCOMPLETE : scan(address + end, length - end);
    return rest == INCOMPLETE ? INCOMPLETE : end + rest;
  }

  @Override
  public int flags() {
    int own = binary ? Traffic.BINARY : 0;
    return chosen == null ? own : chosen.flags();
  }

  @Override
  public boolean endsWithStream() {
    return chosen == null || chosen.endsWithStream();
  }

  @Override
  public Framer settled() {
    return chosen == null ? this : chosen;
  }

  private boolean choose() {
    onFirstLine = false;
    if (http.hasRecognised()) {
      chosen = http;
    } else if (firstByte == '*' && resp.hasRecognised()) {
      chosen = resp;
      conversation.speaksResp = true;
    }
    return chosen != null;
  }

  private int scanText(long address, int length) {
    int i = 0;
    while (!binary && i + Long.BYTES <= length && isPrintable(Memory.getLittleLong(address + i))) {
      i += Long.BYTES;
    }
    for (; i < length && !binary; i++) {
      int next = Memory.getByte(address + i) & 0xff;
      if (next == '\n') {
        return i + 1;
      }
      binary =
          next >= FIRST_BEYOND_UTF8
              || (next < ' ' && next != '\t' && next != '\r' && next != ESCAPE);
    }
    return binary ? length : INCOMPLETE;
  }

  /** Whether eight bytes are all ASCII, and none is below a space. */
  private static boolean isPrintable(long eight) {
    return ((eight | (eight - EIGHT_SPACES)) & Memory.HIGH_BITS) == 0;
  }
}
