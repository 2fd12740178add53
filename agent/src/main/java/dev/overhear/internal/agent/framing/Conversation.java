package dev.overhear.internal.agent.framing;

import java.util.ArrayDeque;
import java.util.Queue;

/** What the two directions of a connection have to know of each other to find their messages. */
public final class Conversation {
  private static final int MAX_PIPELINED = 1_024;

  /** What an HTTP request means for the framing of its response. */
  enum Request {
    PLAIN,
    HEAD,
    CONNECT
  }

  /** A request that is not plain, and its place among all. */
  private record Special(long number, Request request) {}

  volatile boolean speaksResp;

  /** HTTP has given way to another protocol. */
  volatile boolean upgraded;

  private final Queue<Special> specials = new ArrayDeque<>(0);
  private long requests;
  private long responses;

  synchronized void requested(Request request) {
    if (request != Request.PLAIN && specials.size() < MAX_PIPELINED) {
      specials.add(new Special(requests, request));
    }
    requests++;
  }

  /** Returns the request that the next final response answers. */
  synchronized Request answered() {
    Special next = specials.peek();
    boolean special = next != null && next.number() == responses;
    responses = Math.min(requests, responses + 1);
    return special ? specials.remove().request() : Request.PLAIN;
  }
}
