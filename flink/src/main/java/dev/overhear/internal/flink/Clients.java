package dev.overhear.internal.flink;

import dev.overhear.internal.checker.cli.Topic;
import java.util.Properties;

/** What all of Overhear's Kafka clients are told. */
final class Clients {
  private Clients() {}

  /** The user's own settings win. */
  static Properties settings(Topic topic, Properties own) {
    Properties settings = new Properties();
    settings.setProperty("bootstrap.servers", topic.brokers());
    settings.setProperty("enable.metrics.push", "false");
    settings.setProperty("compression.type", "lz4");
    settings.setProperty("max.request.size", String.valueOf(8 << 20));
    settings.putAll(own);
    return settings;
  }

  /** The first cause says most. */
  static String complaint(Throwable problem) {
    return problem.getCause() != null
        ? complaint(problem.getCause())
        : String.valueOf(problem.getMessage());
  }
}
