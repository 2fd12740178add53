package dev.overhear.internal.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Measures several contenders in many shuffled rounds, so that the machine's noise hits all alike.
 */
final class Rounds {
  /** One round of one contender. */
  interface Trial {
    double run() throws IOException;
  }

  private final Map<String, List<Double>> results = new LinkedHashMap<>();

  Rounds(Map<String, Trial> trials, int warmUps, int rounds) throws IOException {
    List<String> order = new ArrayList<>(new TreeSet<>(trials.keySet()));
    Random random = new Random(1);
    for (int round = -warmUps; round < rounds; round++) {
      Collections.shuffle(order, random);
      for (String name : order) {
        double result = requireNonNull(trials.get(name)).run();
        if (round >= 0) {
          results.computeIfAbsent(name, key -> new ArrayList<>()).add(result);
        }
      }
    }
  }

  static double quantile(List<Double> values, double share) {
    return values.stream().sorted().toList().get((int) Math.round(share * (values.size() - 1)));
  }

  double median(String name) {
    return quantile(requireNonNull(results.get(name)), 0.5);
  }

  /** The median of the rounds' differences. */
  double excess(String name, String base) {
    return quantile(paired(name, base, (own, other) -> own - other), 0.5);
  }

  /** The median of the rounds' ratios, and their quartiles. */
  String ratio(String name, String base) {
    List<Double> ratios = paired(name, base, (own, other) -> own / other);
    return String.format(
        Locale.ROOT,
        "%.2f (quartiles %.2f to %.2f)",
        quantile(ratios, 0.5),
        quantile(ratios, 0.25),
        quantile(ratios, 0.75));
  }

  private List<Double> paired(String name, String base, DoubleBinaryOperator comparison) {
    List<Double> own = requireNonNull(results.get(name));
    return IntStream.range(0, own.size())
        .mapToObj(
            i -> comparison.applyAsDouble(own.get(i), requireNonNull(results.get(base)).get(i)))
        .toList();
  }
}
