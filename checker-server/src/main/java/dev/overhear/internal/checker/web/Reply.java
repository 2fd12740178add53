package dev.overhear.internal.checker.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.decode.JsonValues;
import dev.overhear.internal.checker.trace.Fields;

/** What a route answers. */
@SuppressWarnings("ArrayRecordComponent") // Handed along once, and never compared.
record Reply(int status, String contentType, byte[] body) {
  static final int OK = 200;
  static final int BAD_REQUEST = 400;
  static final int UNAUTHORIZED = 401;
  static final int FORBIDDEN = 403;
  static final int NOT_FOUND = 404;
  static final int WRONG_METHOD = 405;
  static final int UNAVAILABLE = 503;

  static Reply json(int status, Object value) {
    return new Reply(status, "application/json", (JsonValues.text(value) + "\n").getBytes(UTF_8));
  }

  static Reply error(int status, String message) {
    return json(status, Fields.of("error", message));
  }
}
