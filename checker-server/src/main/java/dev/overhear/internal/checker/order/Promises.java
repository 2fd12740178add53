package dev.overhear.internal.checker.order;

import java.io.Serializable;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The agents and other checkers that the order waits for, and how far all of them have got. */
final class Promises implements Serializable {
  private final List<Feed> feeds;
  private final Relays relays;

  /** It follows the list as that changes. */
  Promises(List<Feed> feeds, Relays relays) {
    this.feeds = feeds;
    this.relays = relays;
  }

  Stream<Promiser> live() {
    return Stream.concat(
        feeds.stream().filter(feed -> feed.state == Feed.State.LIVE), relays.live());
  }

  long clock() {
    return lowest(Promiser::promisedClock, Long.MAX_VALUE);
  }

  long timeUs(long nowUs) {
    return lowest(Promiser::timeUs, nowUs);
  }

  /** It is asked for every slice, so the agents are gone through without a stream. */
  private long lowest(ToLongFunction<Promiser> promise, long most) {
    long lowest =
        relays.isEmpty() ? most : relays.live().mapToLong(promise).reduce(most, Math::min);
    for (Feed feed : feeds) {
      lowest = feed.state == Feed.State.LIVE ? Math.min(lowest, promise.applyAsLong(feed)) : lowest;
    }
    return lowest;
  }
}
