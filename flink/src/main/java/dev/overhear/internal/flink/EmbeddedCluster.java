package dev.overhear.internal.flink;

import java.nio.file.Path;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;

/** A Flink cluster in this JVM, on loopback. */
public final class EmbeddedCluster {
  private static final String LOOPBACK = "127.0.0.1";

  private EmbeddedCluster() {}

  /** It is not started yet. All its files go in the folder. */
  public static MiniCluster in(Path folder, int slots) {
    Configuration config =
        new Configuration()
            .set(CoreOptions.TMP_DIRS, folder.toString())
            .set(WebOptions.TMP_DIR, folder.toString())
            .set(WebOptions.SUBMIT_ENABLE, false)
            .set(RestOptions.BIND_PORT, "0");
    List.of(
            RestOptions.BIND_ADDRESS,
            RestOptions.ADDRESS,
            JobManagerOptions.BIND_HOST,
            TaskManagerOptions.BIND_HOST,
            TaskManagerOptions.HOST)
        .forEach(option -> config.set(option, LOOPBACK));
    return new MiniCluster(
        new MiniClusterConfiguration.Builder()
            .setConfiguration(config)
            .setCommonBindAddress(LOOPBACK)
            .setNumSlotsPerTaskManager(slots)
            .build());
  }
}
