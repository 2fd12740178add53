package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.store.Retention;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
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

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      converter = Converters.Address.class,
      description =
          "Where the page, /health and /metrics are served. Default: 127.0.0.1:7471, and for 'run'"
              + " a free port.")
  @Nullable InetSocketAddress http;

  @Option(
      names = "--record-max-size",
      paramLabel = "SIZE",
      converter = Converters.Bytes.class,
      description = "Deletes the oldest parts of the recording past this size. Default: 4GB.")
  long maxBytes = 4L << 30;

  @Option(
      names = "--record-max-age",
      paramLabel = "D",
      converter = Converters.Micros.class,
      description = "Deletes the parts of the recording that are older, such as 7d.")
  long maxAgeUs = Long.MAX_VALUE;

  InetSocketAddress httpOr(int port) {
    return http != null ? http : new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  Retention retention() {
    return new Retention(maxBytes, maxAgeUs);
  }

  /** The config with its seed settled. */
  Config seeded(Config config, Consumer<String> teller) {
    Long given = seed != null ? seed : config.faults().seed();
    long chosen = given != null ? given : ThreadLocalRandom.current().nextLong(CHOSEN_SEEDS);
    if (given == null && !config.faults().rules().isEmpty()) {
      teller.accept("the faults have the seed " + chosen + "; --seed " + chosen + " repeats them");
    }
    return config.withSeed(chosen);
  }
}
