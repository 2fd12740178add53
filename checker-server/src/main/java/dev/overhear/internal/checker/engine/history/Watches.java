package dev.overhear.internal.checker.engine.history;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one clause that are being watched. It knows them by their hashes alone, since trying
 * an evaluation once too often does no harm.
 */
public final class Watches {
  private static final int FIRST_CAPACITY = 16;

  /** With its share of the slots. */
  private static final int WATCH_BYTES = 64;

  /** A link in both the watcher's list and a slot's. */
  static final class Watch {
    final Watches among;
    final @Nullable Watch nextOfWatcher;
    private final Watcher watcher;
    private final int hash;
    private @Nullable Watch previous;
    private @Nullable Watch next;

    private Watch(Watches among, Watcher watcher, int hash) {
      this.among = among;
      this.watcher = watcher;
      this.hash = hash;
      nextOfWatcher = watcher.watches;
    }
  }

  private @Nullable Watch[] slots = new Watch[FIRST_CAPACITY];
  private int size;

  public void add(Watcher watcher, Probe key) {
    int hash = key.hash();
    Watch first = slots[slotOf(hash)];
    if (first == null || first.watcher != watcher || first.hash != hash) {
      Watch watch = new Watch(this, watcher, hash);
      watcher.watches = watch;
      link(watch);
      if (++size > slots.length / 2) {
        grow();
      }
    }
  }

  /** Queues the watchers of a key, the latest first. */
  public void wake(Probe key, Queue<Watcher> changed) {
    int hash = key.hash();
    for (Watch watch = slots[slotOf(hash)]; watch != null; watch = watch.next) {
      if (watch.hash == hash) {
        watch.watcher.queueIn(changed);
      }
    }
  }

  /** An estimate of the heap in use. */
  public long bytes() {
    return (long) WATCH_BYTES * size;
  }

  void remove(Watch watch) {
    if (watch.previous == null) {
      slots[slotOf(watch.hash)] = watch.next;
    } else {
      watch.previous.next = watch.next;
    }
    if (watch.next != null) {
      watch.next.previous = watch.previous;
    }
    size--;
  }

  private void link(Watch watch) {
    int slot = slotOf(watch.hash);
    watch.previous = null;
    watch.next = slots[slot];
    if (watch.next != null) {
      watch.next.previous = watch;
    }
    slots[slot] = watch;
  }

  private void grow() {
    Deque<Watch> oldestFirst = new ArrayDeque<>();
    for (Watch first : slots) {
      for (Watch watch = first; watch != null; watch = watch.next) {
        oldestFirst.push(watch);
      }
    }
    slots = new Watch[2 * slots.length];
    oldestFirst.forEach(this::link);
  }

  private int slotOf(int hash) {
    return hash & (slots.length - 1);
  }
}
