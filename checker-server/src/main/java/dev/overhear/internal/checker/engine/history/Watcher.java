package dev.overhear.internal.checker.engine.history;

import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Follows the keys that an evaluation looked up. Only a row under one of them can change its
 * answer, so no other event makes it run again.
 */
public final class Watcher {
  Watches.@Nullable Watch watches;
  private final Runnable onChange;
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
    for (Watches.Watch watch = watches; watch != null; watch = watch.nextOfWatcher) {
      watch.among.remove(watch);
    }
    watches = null;
  }
}
