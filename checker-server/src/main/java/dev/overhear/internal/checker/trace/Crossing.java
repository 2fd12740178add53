package dev.overhear.internal.checker.trace;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The id of a message whose other end reports to another checker. Both ends know the key, so
 * whoever gets both can pair them: the receive belongs to the send that its last byte lies in.
 *
 * @param start the send's bytes lie after this position, up to {@code end}
 */
public record Crossing(String key, long start, long end) implements Serializable {
  private static final String SEND = "~";
  private static final String RECEIVE = "?";

  /** Whether an id is that of a receive whose send is not in this trace. */
  public static boolean isUnpaired(@Nullable String id) {
    return id != null && id.startsWith(RECEIVE);
  }

  /** Returns null for an event that is no such send or receive, or is paired already. */
  public static @Nullable Crossing of(TraceEvent event) {
    String id = event.message();
    if (id == null
        || !(event.isSend() ? id.startsWith(SEND) : event.isReceive() && id.startsWith(RECEIVE))) {
      return null;
    }
    int endAt = id.lastIndexOf(':');
    int startAt = id.lastIndexOf(':', endAt - 1);
    try {
      return new Crossing(
          id.substring(1, startAt),
          Long.parseLong(id, startAt + 1, endAt, 10),
          Long.parseLong(id, endAt + 1, id.length(), 10));
    } catch (NumberFormatException | IndexOutOfBoundsException someoneElsesId) {
      return null;
    }
  }

  public String id(boolean receiving) {
    return (receiving ? RECEIVE : SEND) + key + ":" + start + ":" + end;
  }
}
