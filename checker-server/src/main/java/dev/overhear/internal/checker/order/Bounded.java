package dev.overhear.internal.checker.order;

import java.util.Map;

/** Keeps a map within a size. */
final class Bounded {
  private Bounded() {}

  /** Puts an entry into a map that keeps its order, and drops the oldest if that makes too many. */
  static <K, V> void put(Map<K, V> map, K key, V value, int maxSize) {
    map.put(key, value);
    if (map.size() > maxSize) {
      map.remove(map.keySet().iterator().next());
    }
  }
}
