package dev.overhear.internal.checker.engine.history;

import dev.overhear.internal.checker.engine.value.Values;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Several values as one key of a hash table. */
final class Key {
  private final Object[] parts;
  private final int hash;

  /** Takes the array over. */
  Key(Object[] parts) {
    this.parts = parts;
    int mixed = 0;
    for (int i = 0; i < parts.length; i++) {
      parts[i] = Values.key(parts[i]);
      mixed = (mixed + parts[i].hashCode()) * 0x9e3779b1;
    }
    hash = mixed;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key && key.hash == hash && Arrays.equals(key.parts, parts);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
