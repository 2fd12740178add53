package dev.overhear.internal.checker.engine.history;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.engine.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * A hash table with linear probing. A look-up allocates nothing, and touches no bucket but the one
 * that it finds.
 */
final class BucketTable {
  private static final int FIRST_CAPACITY = 16;

  private @Nullable Bucket[] buckets = new Bucket[FIRST_CAPACITY];

  /** No hash is 0, which marks a free place. */
  private int[] hashes = new int[FIRST_CAPACITY];

  private int size;

  int size() {
    return size;
  }

  /** The key is the values at the given places, in their order. */
  @Nullable Bucket find(Object[] values, int[] places) {
    return buckets[indexOf(values, places, hashOf(values, places))];
  }

  Bucket findOrAdd(Object[] values, int[] places) {
    int hash = hashOf(values, places);
    int index = indexOf(values, places, hash);
    if (hashes[index] != 0) {
      return requireNonNull(buckets[index]);
    }
    Object[] key = new Object[places.length];
    for (int i = 0; i < key.length; i++) {
      key[i] = Values.key(values[places[i]]);
    }
    Bucket added = new Bucket(key, hash);
    buckets[index] = added;
    hashes[index] = hash;
    if (++size > hashes.length / 2) {
      grow();
    }
    return added;
  }

  void remove(Bucket bucket) {
    int mask = hashes.length - 1;
    int free = bucket.hash & mask;
    while (hashes[free] != 0 && (hashes[free] != bucket.hash || buckets[free] != bucket)) {
      free = (free + 1) & mask;
    }
    size -= hashes[free] == 0 ? 0 : 1;
    // Those that were pushed past its place move back, so that no search stops short of them.
    for (int next = (free + 1) & mask;
        hashes[free] != 0 && hashes[next] != 0;
        next = (next + 1) & mask) {
      if (((next - hashes[next]) & mask) >= ((next - free) & mask)) {
        hashes[free] = hashes[next];
        buckets[free] = buckets[next];
        free = next;
      }
    }
    hashes[free] = 0;
    buckets[free] = null;
  }

  void clear() {
    buckets = new Bucket[FIRST_CAPACITY];
    hashes = new int[FIRST_CAPACITY];
    size = 0;
  }

  /** Where the key is, or else would go. */
  private int indexOf(Object[] values, int[] places, int hash) {
    int mask = hashes.length - 1;
    int index = hash & mask;
    while (hashes[index] != 0
        && (hashes[index] != hash || !hasKey(requireNonNull(buckets[index]), values, places))) {
      index = (index + 1) & mask;
    }
    return index;
  }

  private void grow() {
    @Nullable Bucket[] oldBuckets = buckets;
    int[] oldHashes = hashes;
    buckets = new Bucket[2 * oldHashes.length];
    hashes = new int[2 * oldHashes.length];
    for (int i = 0; i < oldHashes.length; i++) {
      int index = oldHashes[i] & (hashes.length - 1);
      while (oldHashes[i] != 0 && hashes[index] != 0) {
        index = (index + 1) & (hashes.length - 1);
      }
      if (oldHashes[i] != 0) {
        hashes[index] = oldHashes[i];
        buckets[index] = oldBuckets[i];
      }
    }
  }

  private static boolean hasKey(Bucket bucket, Object[] values, int[] places) {
    for (int i = 0; i < places.length; i++) {
      if (!Values.equal(bucket.key[i], values[places[i]])) {
        return false;
      }
    }
    return true;
  }

  private static int hashOf(Object[] values, int[] places) {
    int hash = 0;
    for (int place : places) {
      // A large multiplier, since small ids beside names like r1 and r2 would collide under 31.
      hash = (hash + Values.hash(values[place])) * 0x9e3779b1;
    }
    return (hash ^ hash >>> 16) | Integer.MIN_VALUE;
  }
}
