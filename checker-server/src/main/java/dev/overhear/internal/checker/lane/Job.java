package dev.overhear.internal.checker.lane;

import dev.overhear.internal.checker.cli.PropertyFiles;
import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What every task of one job is given.
 *
 * @param id tells this job's verdicts from those of earlier ones in the same topic
 * @param storedNodes the nodes of a stored trace, which comes in order from one source; null for a
 *     topic
 */
public record Job(
    String id, PropertyFiles files, int parallelism, @Nullable List<String> storedNodes)
    implements Serializable {
  public Job(PropertyFiles files, int parallelism, @Nullable List<String> storedNodes) {
    this(UUID.randomUUID().toString(), files, parallelism, storedNodes);
  }

  /** Each call loads the properties anew. */
  public Layout layout() {
    return new Layout(files.load(), parallelism);
  }
}
