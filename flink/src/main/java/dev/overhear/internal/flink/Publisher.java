package dev.overhear.internal.flink;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.cli.Topic;
import dev.overhear.internal.checker.relay.Outbox;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.relay.Shipping;
import dev.overhear.internal.checker.text.InputException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a checker's parcels to a topic, in order, under its name. It tries for as long as it
 * takes.
 */
final class Publisher implements Shipping, Runnable {
  private static final int MAX_IN_FLIGHT = 64;
  private static final long PAUSE_MILLIS = 20;
  private static final long SLOW_SECONDS = 5;

  private final Topic topic;
  private final Producer<byte[], byte[]> producer;
  private final Outbox.Reader parcels;
  private final Consumer<String> notices;
  private final CompletableFuture<Void> flushed = new CompletableFuture<>();
  private volatile boolean finishing;
  private volatile @Nullable String trouble;

  Publisher(Topic topic, Properties own, Outbox.Reader parcels, Consumer<String> notices) {
    this.topic = topic;
    this.parcels = parcels;
    this.notices = notices;
    Properties settings = Clients.settings(topic, own);
    // A parcel that is given up while later ones arrive would be a hole.
    settings.putAll(
        Map.of(
            "acks",
            "all",
            "enable.idempotence",
            "true",
            "delivery.timeout.ms",
            String.valueOf(Integer.MAX_VALUE),
            "max.block.ms",
            String.valueOf(TimeUnit.SECONDS.toMillis(SLOW_SECONDS))));
    try {
      producer =
          new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    } catch (KafkaException e) {
      throw new InputException("cannot publish to " + topic + ": " + Clients.complaint(e), e);
    }
  }

  @Override
  public @Nullable String trouble() {
    return trouble;
  }

  @Override
  public CompletableFuture<Void> flush() {
    finishing = true;
    return flushed;
  }

  @Override
  public void run() {
    Deque<Parcel> unsent = new ArrayDeque<>();
    try {
      for (boolean last = false; !last || !unsent.isEmpty(); ) {
        last = finishing;
        Stream.generate(parcels::next)
            .limit(MAX_IN_FLIGHT - (long) unsent.size())
            .takeWhile(Objects::nonNull)
            .forEach(unsent::add);
        boolean busy = unsent.size() == MAX_IN_FLIGHT;
        last &= !busy;
        send(unsent);
        Thread.sleep(busy && unsent.isEmpty() ? 0 : PAUSE_MILLIS);
      }
      flushed.complete(null);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Takes those that have arrived out of the queue. */
  private void send(Deque<Parcel> unsent) throws InterruptedException {
    List<Future<RecordMetadata>> sends = new ArrayList<>();
    try {
      for (Parcel parcel : unsent) {
        Future<RecordMetadata> send =
            producer.send(
                new ProducerRecord<>(
                    topic.name(), parcel.source().getBytes(UTF_8), parcel.encode()));
        sends.add(send);
        if (send.isDone()) {
          break;
        }
      }
      for (Future<RecordMetadata> send : sends) {
        await(send);
        unsent.remove();
        trouble = null;
      }
    } catch (ExecutionException | KafkaException e) {
      troubled(Clients.complaint(e));
    }
  }

  private void await(Future<RecordMetadata> send) throws InterruptedException, ExecutionException {
    while (true) {
      try {
        send.get(SLOW_SECONDS, TimeUnit.SECONDS);
        return;
      } catch (TimeoutException e) {
        troubled("its brokers do not answer");
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof RecordTooLargeException)) {
          throw e;
        }
        notices.accept(
            "some events are too large for "
                + topic
                + ", and leave a hole there; raise its max.message.bytes");
        return;
      }
    }
  }

  private void troubled(String reason) {
    trouble = "cannot publish to " + topic + ": " + reason;
    notices.accept(trouble + "; keeping events until it can");
  }
}
