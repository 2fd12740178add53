package dev.overhear.internal.agent.datagram;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** A set of port numbers for many threads. It takes memory only for the ranges that are in use. */
final class PortSet {
  private static final int PAGE_BITS = 10;
  private static final int WORDS_PER_PAGE = (1 << PAGE_BITS) / Long.SIZE;

  private final AtomicReferenceArray<@Nullable AtomicLongArray> pages =
      new AtomicReferenceArray<>(0x10000 >> PAGE_BITS);

  boolean contains(int port) {
    AtomicLongArray page = pages.get(port >> PAGE_BITS);
    return page != null && (page.get(port / Long.SIZE % WORDS_PER_PAGE) & 1L << port) != 0;
  }

  /** Returns whether the port is new. */
  boolean add(int port) {
    return !contains(port) && insert(port);
  }

  private synchronized boolean insert(int port) {
    pages.compareAndSet(port >> PAGE_BITS, null, new AtomicLongArray(WORDS_PER_PAGE));
    AtomicLongArray page = requireNonNull(pages.get(port >> PAGE_BITS));
    int word = port / Long.SIZE % WORDS_PER_PAGE;
    return (page.getAndSet(word, page.get(word) | 1L << port) & 1L << port) == 0;
  }
}
