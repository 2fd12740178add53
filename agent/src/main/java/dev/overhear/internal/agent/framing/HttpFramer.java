package dev.overhear.internal.agent.framing;

import dev.overhear.internal.protocol.message.Traffic;

/** Finds the ends of HTTP/1 requests and responses. */
final class HttpFramer implements Framer {
  private static final long VERSION = HeadLine.word("http/1.");
  private static final long VERSION_0 = HeadLine.word("http/1.0");
  private static final long VERSION_1 = HeadLine.word("http/1.1");
  private static final long GET_HTTP = HeadLine.word("get http");
  private static final long HEAD = HeadLine.word("head ");
  private static final long CONNECT = HeadLine.word("connect ");
  private static final long[] CONTENT_LENGTH = HeadLine.words("content-length:");
  private static final long[] TRANSFER_ENCODING = HeadLine.words("transfer-encoding:");
  private static final long CHUNKED = HeadLine.word("chunked");
  private static final int STATUS_AT = 8;
  private static final int LENGTH_AT = 15;
  private static final int SWITCHING = 101;
  private static final long NO_LENGTH = -1;

  private enum State {
    START,
    HEADERS,
    BODY,
    CHUNK_SIZE,
    CHUNK,
    CHUNK_END,
    TRAILERS,
    UNTIL_CLOSE,
    TUNNEL,
    LOST
  }

  private final Conversation conversation;
  private final HeadLine line = new HeadLine();
  private State state = State.START;
  private boolean unmistakable;
  private long status;
  private long left;
  private boolean chunked;

  HttpFramer(Conversation conversation) {
    this.conversation = conversation;
  }

  /** Whether the first line that it was given can be taken for HTTP without being told so. */
  boolean hasRecognised() {
    return state == State.HEADERS && unmistakable;
  }

  @Override
  public int scan(long address, int length) {
    if (state == State.START && conversation.upgraded) {
      state = State.TUNNEL;
    }
    int at = 0;
    while (at < length) {
      switch (state) {
        case TUNNEL, LOST -> {
          return length;
        }
        case UNTIL_CLOSE -> at = length;
        case BODY, CHUNK -> {
          int step = (int) Math.min(left, length - at);
          at += step;
          left -= step;
          state = left > 0 ? state : afterData();
          if (state == State.START) {
            return at;
          }
        }
        default -> {
          at = line.add(address, at, length, state == State.HEADERS);
          if (line.isWhole() && endLine()) {
            return at;
          }
        }
      }
    }
    return state == State.LOST ? length : INCOMPLETE;
  }

  @Override
  public int flags() {
    return switch (state) {
      case LOST -> Traffic.UNFRAMED;
      case TUNNEL -> Traffic.BINARY;
      default -> Traffic.HTTP;
    };
  }

  @Override
  public boolean endsWithStream() {
    return state == State.UNTIL_CLOSE;
  }

  private State afterData() {
    return state == State.BODY ? State.START : State.CHUNK_END;
  }

  /** Returns whether the line completes a message. */
  private boolean endLine() {
    State before = state;
    state =
        switch (state) {
          case START -> line.isEmpty() ? State.START : startLine();
          case HEADERS -> line.isEmpty() ? body() : header();
          case CHUNK_SIZE -> chunkSize();
          case CHUNK_END -> line.isEmpty() ? State.CHUNK_SIZE : State.LOST;
          default -> line.isEmpty() ? State.START : State.TRAILERS;
        };
    line.clear();
    return state == State.START && before != State.START;
  }

  private State startLine() {
    left = NO_LENGTH;
    chunked = false;
    if (line.hasAt(0, VERSION)) {
      status = line.numberAt(STATUS_AT, 10);
      unmistakable = true;
      return status >= 100 ? State.HEADERS : State.LOST;
    } else if (!line.startsWithWord() || !(line.endsWith(VERSION_1) || line.endsWith(VERSION_0))) {
      return State.LOST;
    }
    status = 0;
    unmistakable = line.hasPathAfterWord() || line.hasAt(0, CONNECT) || line.hasAt(0, GET_HTTP);
    Conversation.Request request =
        line.hasAt(0, HEAD) ? Conversation.Request.HEAD : Conversation.Request.PLAIN;
    conversation.requested(line.hasAt(0, CONNECT) ? Conversation.Request.CONNECT : request);
    return State.HEADERS;
  }

  private State header() {
    if (line.startsWith(CONTENT_LENGTH)) {
      left = line.numberAt(LENGTH_AT, 10);
      return left < 0 ? State.LOST : State.HEADERS;
    }
    chunked |= line.startsWith(TRANSFER_ENCODING) && line.endsWith(CHUNKED);
    return State.HEADERS;
  }

  private State body() {
    if (status > 0 && !responseHasBody()) {
      return State.START;
    } else if (chunked) {
      return State.CHUNK_SIZE;
    } else if (left == NO_LENGTH && status > 0) {
      return State.UNTIL_CLOSE;
    }
    return left > 0 ? State.BODY : State.START;
  }

  private boolean responseHasBody() {
    if (status < 200 && status != SWITCHING) {
      return false;
    }
    Conversation.Request request = conversation.answered();
    if (status == SWITCHING || (request == Conversation.Request.CONNECT && status < 300)) {
      conversation.upgraded = true;
      return false;
    }
    return request != Conversation.Request.HEAD && status != 204 && status != 304;
  }

  private State chunkSize() {
    left = line.numberAt(0, 16);
    if (left < 0) {
      return State.LOST;
    }
    return left == 0 ? State.TRAILERS : State.CHUNK;
  }
}
