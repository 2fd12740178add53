package dev.overhear.internal.it.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;

/** A real Kafka broker on loopback, from the jars of the Kafka sample. */
public final class Broker {
  private static final Path JARS = Product.ROOT.resolve("samples/kafka/program/target/lib");

  private final Lab lab;
  private final String address = "127.0.0.1:" + Ports.free();

  /** It has its address, and is not started yet. */
  public Broker(Lab lab) throws IOException {
    this.lab = lab;
  }

  public String url(String topic) {
    return "kafka://" + address + "/" + topic;
  }

  public Map<String, Object> clientSettings() {
    return Map.of("bootstrap.servers", address, "enable.metrics.push", false);
  }

  public void start(String... topics) throws Exception {
    String controller = "127.0.0.1:" + Ports.free();
    Path settings =
        lab.write(
            "server.properties",
            String.join(
                "\n",
                "process.roles=broker,controller",
                "node.id=1",
                "controller.quorum.voters=1@" + controller,
                "controller.listener.names=CONTROLLER",
                "listeners=PLAINTEXT://" + address + ",CONTROLLER://" + controller,
                "auto.create.topics.enable=false",
                "log.cleaner.enable=false",
                "log.dirs=" + lab.file("kafka")));
    lab.start(
            java(
                "kafka.tools.StorageTool",
                "format",
                "--cluster-id",
                "MkU3OEVBNTcwNTJENDM2Qk",
                "--config",
                settings))
        .exits(0);
    lab.start(java("kafka.Kafka", settings));
    try (Admin admin = Admin.create(clientSettings())) {
      admin
          .createTopics(
              Stream.of(topics).map(topic -> new NewTopic(topic, 2, (short) 1)).toList(),
              new CreateTopicsOptions().timeoutMs(120_000))
          .all()
          .get();
    }
  }

  private static Launch java(Object... words) {
    return new Launch(
            Product.JAVA, Launch.SHORT_LIVED, "-XX:+UseSerialGC", "-Xmx512m", "-cp", JARS + "/*")
        .with(words);
  }
}
