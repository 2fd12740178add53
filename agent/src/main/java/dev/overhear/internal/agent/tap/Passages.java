package dev.overhear.internal.agent.tap;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells a new message from one that a handler passes on, by counting how many copies of the object
 * each handler has been given. That also holds for constants, pooled objects and queued writes.
 */
final class Passages {
  private static final int MAX_OBJECTS = 65_536;

  private static final class Key extends WeakReference<Object> {
    private final long pipeline;
    private final int hash;

    Key(Object message, long pipeline, ReferenceQueue<Object> collected) {
      super(message, collected);
      this.pipeline = pipeline;
      hash = System.identityHashCode(message) ^ Long.hashCode(pipeline);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other == this
          || (other instanceof Key key
              && key.pipeline == pipeline
              && get() != null
              && key.get() == get());
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }

  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  /** Handlers and pipelines go by their identity hashes, so that none is kept alive. */
  private final Map<Key, Map<Integer, Long>> arrivals = new LinkedHashMap<>(16, 0.75f, true);

  synchronized boolean isNew(
      Object message, Object pipeline, Object from, Object to, boolean inbound) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      arrivals.remove(gone);
    }
    if (arrivals.size() >= MAX_OBJECTS) {
      arrivals.remove(arrivals.keySet().iterator().next());
    }
    long way = 2L * System.identityHashCode(pipeline) + (inbound ? 1 : 0);
    Map<Integer, Long> counts =
        arrivals.computeIfAbsent(new Key(message, way, collected), key -> new HashMap<>(4));
    long held = counts.getOrDefault(System.identityHashCode(from), 0L);
    counts.put(System.identityHashCode(from), Math.max(0, held - 1));
    counts.merge(System.identityHashCode(to), 1L, Long::sum);
    return held == 0;
  }
}
