package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.trace.Fields;
import dev.overhear.internal.protocol.message.Traffic;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Matches the responses of one end of an HTTP or Redis connection with their requests, by order.
 * Both get an {@code exchange} field, and the response a {@code request}.
 */
public final class Exchanges implements Serializable {
  private static final int MAX_OPEN = 10_000;
  private static final int STATUS_AT = "HTTP/1.1 ".length();
  private static final Pattern INTERIM = Pattern.compile("HTTP/1\\.. 1(?!01)..");
  private static final List<String> SUMMARY = List.of("method", "path", "query", "args");
  private static final Set<String> OUT_OF_STEP =
      Set.of("subscribe", "psubscribe", "ssubscribe", "monitor", "sync", "psync");

  private final Deque<Decoded> open = new ArrayDeque<>(1);
  private long requests;
  private long responses;
  private boolean lostPlace;
  private boolean streaming;

  /** Some of the connection's messages were not seen. */
  public void losePlace() {
    lostPlace = true;
    open.clear();
  }

  /** Takes the connection's messages in order, and a name for it that both ends share. */
  public Decoded match(Traffic traffic, Decoded decoded, boolean fromServer, String connection) {
    if (!decoded.isMessage() || streaming || isAside(traffic)) {
      return decoded;
    } else if (lostPlace) {
      return Decoded.failed(
          "earlier messages of its connection were not seen, so its exchange is unknown");
    } else if (!fromServer) {
      streaming = traffic.is(Traffic.RESP) && OUT_OF_STEP.contains(String.valueOf(decoded.type()));
      open.addLast(summaryOf(decoded));
      if (open.size() > MAX_OPEN) {
        losePlace();
      }
      return with(decoded, "exchange", connection + ":" + ++requests);
    }
    Decoded request = open.pollFirst();
    if (request == null) {
      losePlace();
      return Decoded.failed("it came before the end of any request, so its exchange is unknown");
    }
    Decoded numbered = with(decoded, "exchange", connection + ":" + ++responses);
    return request.type() == null
        ? Decoded.failed("its request did not decode")
        : with(numbered, "request", request.fields());
  }

  /** Whether it is an interim response or a push, which answers nothing. */
  private static boolean isAside(Traffic traffic) {
    ByteBuffer message = traffic.message();
    if (traffic.is(Traffic.RESP)) {
      return message.hasRemaining() && message.get() == '>';
    }
    return message.remaining() >= STATUS_AT + 3
        && message.get(message.position() + STATUS_AT) == '1'
        && INTERIM
            .matcher(UTF_8.decode(message.limit(message.position() + STATUS_AT + 3)))
            .matches();
  }

  private static Decoded summaryOf(Decoded request) {
    Fields.Builder summary = new Fields.Builder();
    if (request.fields().containsKey("args")) {
      summary.put("command", request.type());
    }
    for (String name : SUMMARY) {
      if (request.fields().containsKey(name)) {
        summary.put(name, request.fields().get(name));
      }
    }
    return new Decoded(request.type(), summary.build(), request.failure());
  }

  private static Decoded with(Decoded decoded, String name, Object value) {
    if (decoded.type() == null) {
      return decoded;
    }
    return new Decoded(
        decoded.type(), Fields.copyOf(decoded.fields()).with(name, value), decoded.failure());
  }
}
