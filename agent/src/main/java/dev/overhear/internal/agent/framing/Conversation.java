package dev.overhear.internal.agent.framing;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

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

  // Each is written by one direction alone, so neither takes a lock.
  private volatile @Nullable Queue<Special> specials;
  private volatile long requests;
  private long responses;

  void requested(Request request) {
    long number = requests;
    if (request != Request.PLAIN) {
      Queue<Special> queue = specials;
      queue = queue == null ? new ConcurrentLinkedQueue<>() : queue;
      if (queue.size() < MAX_PIPELINED) {
        queue.add(new Special(number, request));
      }
      specials = queue;
    }
    requests = number + 1;
  }

  /** Returns the request that the next final response answers. */
  Request answered() {
    if (responses >= requests) {
      return Request.PLAIN;
    }
    long number = responses++;
    Queue<Special> queue = specials;
    Special next = queue == null ? null : queue.peek();
    if (queue == null || next == null || next.number() != number) {
      return Request.PLAIN;
    }
    queue.poll();
    return next.request();
  }
}
