package dev.overhear.internal.checker.hub;

import dev.overhear.internal.protocol.message.ToChecker;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives nodes their names. Every name costs memory for as long as the checker runs, so there is a
 * limit.
 */
final class Names {
  static final int MAX_NAMES = 100_000;

  /** From this many on, a node with no name of its own takes one that has fallen free. */
  private static final int REUSE_FROM = 10_000;

  private final Set<String> taken;
  private final String suffix;
  private final Map<String, Integer> lastSuffixes = new HashMap<>();
  private final Map<String, Deque<String>> free = new HashMap<>();

  /** The suffix keeps the names that it makes up apart from those of other checkers. */
  Names(Set<String> taken, String suffix) {
    this.suffix = suffix;
    this.taken = new HashSet<>(taken);
  }

  /** Returns null where the limit is reached. */
  @Nullable String claim(ToChecker.Hello hello) {
    Deque<String> unused = free.get(hello.node());
    if (!hello.named() && taken.size() >= REUSE_FROM && unused != null && !unused.isEmpty()) {
      return unused.remove();
    }
    String name = hello.named() ? hello.node() : hello.node() + suffix;
    while (!hello.named() && taken.contains(name)) {
      name =
          hello.node()
              + "-"
              + lastSuffixes.merge(hello.node(), 2, (last, first) -> last + 1)
              + suffix;
    }
    if (taken.size() < MAX_NAMES) {
      taken.add(name);
    }
    return taken.contains(name) ? name : null;
  }

  void release(Attendee gone) {
    if (!gone.hello.named()) {
      free.computeIfAbsent(gone.hello.node(), key -> new ArrayDeque<>()).add(gone.name);
    }
  }
}
