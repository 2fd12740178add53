package dev.overhear.internal.flink;

import dev.overhear.internal.checker.cli.Topic;
import dev.overhear.internal.checker.text.InputException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Reads a topic of text from its start. */
final class TopicReader {
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private TopicReader() {}

  static void read(
      Topic topic,
      Properties own,
      boolean following,
      BooleanSupplier stop,
      Consumer<String> lines) {
    Properties settings = Clients.settings(topic, own);
    settings.putAll(Map.of("allow.auto.create.topics", "false", "auto.offset.reset", "earliest"));
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(topic.name(), PATIENCE).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      if (partitions.isEmpty()) {
        throw new InputException("there is no topic " + topic);
      }
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
      long heardNs = System.nanoTime();
      while (!stop.getAsBoolean()
          && (following
              || ends.entrySet().stream()
                  .anyMatch(end -> consumer.position(end.getKey(), PATIENCE) < end.getValue()))) {
        ConsumerRecords<String, String> records = consumer.poll(POLL);
        records.forEach(record -> lines.accept(String.valueOf(record.value())));
        heardNs = records.isEmpty() ? heardNs : System.nanoTime();
        if (!following && System.nanoTime() - heardNs > PATIENCE.toNanos()) {
          throw new InputException("cannot read " + topic + ": its brokers have stopped answering");
        }
      }
    } catch (KafkaException e) {
      throw new InputException("cannot read " + topic + ": " + Clients.complaint(e), e);
    }
  }
}
