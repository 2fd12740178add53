package dev.overhear.internal.it.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.it.harness.Lab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the simulation under many seeds: {@code -Dsimulation.seeds=1..10000} chooses others. */
class SimulationIT {
  /** In each, the hole that hides a send has its clock raised past the receive. */
  private static final long[] RAISED_HOLES = {2443, 5334, 6716};

  @TempDir Path folder;

  @Test
  void noSeedGivesAFalseAlarmOrFalseComfortAndAllAreExactWhereNothingWasLost() throws IOException {
    String[] range = System.getProperty("simulation.seeds", "1..200").split("\\.\\.");
    Map<String, Integer> counts = new TreeMap<>();
    List<String> failures = new ArrayList<>();
    for (long seed :
        LongStream.concat(
                LongStream.of(RAISED_HOLES),
                LongStream.rangeClosed(Long.parseLong(range[0]), Long.parseLong(range[1])))
            .toArray()) {
      try {
        Simulation.Result result = run(seed);
        counts.merge(result.exact() ? "exact" : "lossy", 1, Integer::sum);
        counts.merge(
            "exact across restarts", result.exact() && result.restarts() > 0 ? 1 : 0, Integer::sum);
        counts.merge(
            "better when recorded",
            result.recorded().events() > result.live().events() ? 1 : 0,
            Integer::sum);
        result
            .live()
            .properties()
            .forEach(property -> counts.merge(property.verdict().word(), 1, Integer::sum));
      } catch (AssertionError | RuntimeException e) {
        failures.add(
            "\nseed "
                + seed
                + ": "
                + e.toString().replaceAll("\\s+", " ")
                + " at "
                + e.getStackTrace()[0]);
      }
    }

    System.out.println("simulation: " + counts);
    assertThat(failures).isEmpty();
    assertThat(
            Stream.of(
                    "exact",
                    "lossy",
                    "exact across restarts",
                    "better when recorded",
                    "holds",
                    "violated",
                    "inconclusive")
                .map(counts::get))
        .allMatch(count -> count > 0);
  }

  @Test
  void aSeedRepeatsItsRun() throws IOException {
    assertThat(run(7)).isEqualTo(run(7));
  }

  private Simulation.Result run(long seed) throws IOException {
    Path own = Files.createTempDirectory(folder, "seed");
    try {
      return new Simulation(seed, own).run();
    } finally {
      Lab.delete(own);
    }
  }
}
