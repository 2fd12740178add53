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
    final Relation relation;
    final Bucket bucket;
    @Nullable Watch nextOfWatcher;
    @Nullable Watch previous;
    @Nullable Watch next;

    Watch(Watcher watcher, Relation relation, Bucket bucket) {
      this.watcher = watcher;
      this.relation = relation;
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
        watch.bucket.watches = watch.next;
      } else {
        watch.previous.next = watch.next;
      }
      if (watch.next != null) {
        watch.next.previous = watch.previous;
      }
      watch.relation.dropIfUnused(watch.bucket);
    }
    watches = null;
  }

  void follow(Relation relation, Bucket bucket) {
    if (bucket.watches != null && bucket.watches.watcher == this) {
      return;
    }
    Watch watch = new Watch(this, relation, bucket);
    watch.nextOfWatcher = watches;
    watches = watch;
    watch.next = bucket.watches;
    if (watch.next != null) {
      watch.next.previous = watch;
    }
    bucket.watches = watch;
  }
}
