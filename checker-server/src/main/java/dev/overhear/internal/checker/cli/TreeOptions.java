package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.text.InputException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code serve} that pass its trace on. */
final class TreeOptions {
  @Option(
      names = "--parent",
      paramLabel = "HOST:PORT",
      converter = Converters.Address.class,
      description =
          "Passes its verdicts, and the events that another checker's properties need, on to that"
              + " checker.")
  @Nullable InetSocketAddress parent;

  @Option(
      names = "--publish",
      paramLabel = "kafka://BROKERS/TOPIC",
      converter = Converters.KafkaTopic.class,
      description = "Writes its decoded events, progress and losses to a topic.")
  @Nullable Topic publish;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "A properties file for the Kafka client, as for TLS or SASL.")
  @Nullable Path kafkaConfig;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description =
          "What its parent and the topic know it by. Default: this host's name and the --listen"
              + " port.")
  @Nullable String name;

  @Option(
      names = "--buffer",
      paramLabel = "SIZE",
      converter = Converters.Bytes.class,
      description =
          "How much of the trace is kept while the parent or the brokers cannot be reached."
              + " Default: 64MB.")
  long bufferBytes = 64L << 20;

  boolean passesOn() {
    return parent != null || publish != null;
  }

  String nameAt(InetSocketAddress listening) {
    if (name != null && !name.matches("[\\w.:-]{1,100}")) {
      throw new InputException("--name takes 1 to 100 letters, digits, or any of _ . : -");
    }
    return name != null ? name : hostName() + ":" + listening.getPort();
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      throw new InputException("this host's name cannot be found; give the checker a --name", e);
    }
  }
}
