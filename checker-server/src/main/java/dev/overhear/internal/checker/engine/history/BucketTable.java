package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.value.Values;
import org.jspecify.annotations.Nullable;

/** A hash table whose entries are the buckets themselves, so that a look-up allocates nothing. */
final class BucketTable {
  private static final int FIRST_CAPACITY = 16;

  private @Nullable Bucket[] table = new Bucket[FIRST_CAPACITY];
  private int size;

  int size() {
    return size;
  }

  /** The key is the values at the given places, in their order. */
  @Nullable Bucket find(Object[] values, int[] places) {
    return find(values, places, hashOf(values, places));
  }

  Bucket findOrAdd(Object[] values, int[] places) {
    int hash = hashOf(values, places);
    Bucket found = find(values, places, hash);
    if (found != null) {
      return found;
    }
    Object[] key = new Object[places.length];
    for (int i = 0; i < key.length; i++) {
      key[i] = Values.key(values[places[i]]);
    }
    if (++size > table.length / 2) {
      grow();
    }
    return link(new Bucket(key, hash));
  }

  void remove(Bucket bucket) {
    int index = bucket.hash & (table.length - 1);
    Bucket previous = null;
    for (Bucket next = table[index]; next != null; previous = next, next = next.nextInTable) {
      if (next == bucket) {
        if (previous == null) {
          table[index] = bucket.nextInTable;
        } else {
          previous.nextInTable = bucket.nextInTable;
        }
        bucket.nextInTable = null;
        size--;
        return;
      }
    }
  }

  void clear() {
    table = new Bucket[FIRST_CAPACITY];
    size = 0;
  }

  private @Nullable Bucket find(Object[] values, int[] places, int hash) {
    Bucket bucket = table[hash & (table.length - 1)];
    while (bucket != null && !(bucket.hash == hash && hasKey(bucket, values, places))) {
      bucket = bucket.nextInTable;
    }
    return bucket;
  }

  private Bucket link(Bucket bucket) {
    int index = bucket.hash & (table.length - 1);
    bucket.nextInTable = table[index];
    table[index] = bucket;
    return bucket;
  }

  private void grow() {
    @Nullable Bucket[] old = table;
    table = new Bucket[2 * old.length];
    for (Bucket first : old) {
      for (Bucket bucket = first; bucket != null; ) {
        Bucket following = bucket.nextInTable;
        link(bucket);
        bucket = following;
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
    return hash ^ hash >>> 16;
  }
}
