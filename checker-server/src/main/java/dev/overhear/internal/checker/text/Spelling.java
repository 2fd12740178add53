package dev.overhear.internal.checker.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds what the user may have meant. */
public final class Spelling {
  private Spelling() {}

  /** The candidates, nearest first. */
  public static List<String> byNearness(String word, Collection<String> candidates) {
    return candidates.stream()
        .distinct()
        .sorted(
            Comparator.comparingInt((String other) -> distance(word, other))
                .thenComparing(other -> other))
        .toList();
  }

  /** The candidate that a slip of the fingers could have turned into the word. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    return byNearness(word, candidates).stream()
        .findFirst()
        .filter(
            other ->
                distance(word, other) <= Math.max(1, Math.min(word.length(), other.length()) / 3));
  }

  /** A hint to end an error with: the nearest candidate if there is one, else all of them. */
  public static String hint(String word, Collection<String> candidates) {
    return nearest(word, candidates)
        .map(other -> "did you mean '" + other + "'?")
        .orElse("expected one of: " + String.join(", ", byNearness(word, candidates)));
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours, whatever the case. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
