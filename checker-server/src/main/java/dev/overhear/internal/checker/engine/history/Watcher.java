package dev.overhear.internal.checker.engine.history;

import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Follows the keys that an evaluation looked up. Only a row under one of them can change its
 * answer, so no other event makes it run again.
 */
public final class Watcher {
  /** A link in both the watcher's list and the bucket's. */
  static final class Watch {
    final Watcher watcher;
    final Buckets buckets;
    final int bucket;
    @Nullable Watch nextOfWatcher;
    @Nullable Watch previous;
    @Nullable Watch next;

    Watch(Watcher watcher, Buckets buckets, int bucket) {
      this.watcher = watcher;
      this.buckets = buckets;
      this.bucket = bucket;
    }
  }

  private final Runnable onChange;
  private @Nullable Watch watches;
  private boolean queued;

  public Watcher(Runnable onChange) {
    this.onChange = onChange;
  }

  /** Runs the watchers that were queued, once every relation has had the event. */
  public static void runAll(Queue<Watcher> changed) {
    for (Watcher next = changed.poll(); next != null; next = changed.poll()) {
      next.queued = false;
      next.onChange.run();
    }
  }

  public void queueIn(Queue<Watcher> changed) {
    if (!queued) {
      queued = true;
      changed.add(this);
    }
  }

  /** Stops following all keys. */
  public void clear() {
    for (Watch watch = watches; watch != null; watch = watch.nextOfWatcher) {
      if (watch.previous == null) {
        watch.buckets.setWatches(watch.bucket, watch.next);
      } else {
        watch.previous.next = watch.next;
      }
      if (watch.next != null) {
        watch.next.previous = watch.previous;
      }
      watch.buckets.dropIfUnused(watch.bucket);
    }
    watches = null;
  }

  void follow(Buckets buckets, int bucket) {
    Watch first = buckets.watches(bucket);
    if (first != null && first.watcher == this) {
      return;
    }
    Watch watch = new Watch(this, buckets, bucket);
    watch.nextOfWatcher = watches;
    watches = watch;
    watch.next = first;
    if (watch.next != null) {
      watch.next.previous = watch;
    }
    buckets.setWatches(bucket, watch);
  }
}
