package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.config.Config;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code run} and {@code serve} share. */
final class LiveOptions {
  private static final long CHOSEN_SEEDS = 1_000_000;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the faults, in place of the config's.")
  @Nullable Long seed;

  /** The config with its seed settled. */
  Config seeded(Config config) {
    Long given = seed != null ? seed : config.faults().seed();
    long chosen = given != null ? given : ThreadLocalRandom.current().nextLong(CHOSEN_SEEDS);
    if (given == null && !config.faults().rules().isEmpty()) {
      Console.tell("the faults have the seed " + chosen + "; --seed " + chosen + " repeats them");
    }
    return config.withSeed(chosen);
  }
}
