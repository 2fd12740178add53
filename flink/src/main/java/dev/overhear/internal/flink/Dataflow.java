package dev.overhear.internal.flink;

import dev.overhear.internal.checker.cli.Topic;
import dev.overhear.internal.checker.lane.Job;
import dev.overhear.internal.checker.relay.Parcel;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.SimpleStringSchema;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** The job: parcels in, split by key, checked in lanes, lines of JSON out. */
public final class Dataflow {
  /**
   * A collector that has not been heard of yet may lie this far behind the others in its partition.
   */
  private static final long SLACK_MILLIS = 200;

  private static final Duration IDLE = Duration.ofSeconds(5);
  private static final Duration MAX_DRIFT = Duration.ofSeconds(10);

  private Dataflow() {}

  /** With {@code untilEnd} it stops at what the topic has when it starts. */
  public static void onTopics(
      StreamExecutionEnvironment environment,
      Job job,
      Topic from,
      Topic to,
      Properties settings,
      boolean untilEnd) {
    KafkaSourceBuilder<byte[]> source =
        KafkaSource.<byte[]>builder()
            .setProperties(Clients.settings(from, settings))
            .setTopics(from.name())
            .setStartingOffsets(OffsetsInitializer.earliest())
            .setDeserializer(
                KafkaRecordDeserializationSchema.valueOnly(ByteArrayDeserializer.class));
    WatermarkStrategy<byte[]> progress =
        WatermarkStrategy.<byte[]>forGenerator(context -> new Progress())
            .withIdleness(IDLE)
            .withWatermarkAlignment(from.name(), MAX_DRIFT);
    DataStream<byte[]> parcels =
        environment
            .fromSource(
                (untilEnd ? source.setBounded(OffsetsInitializer.latest()) : source).build(),
                progress,
                from.toString(),
                PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO)
            .uid("parcels");
    check(parcels, job)
        .sinkTo(
            KafkaSink.<String>builder()
                .setKafkaProducerConfig(Clients.settings(to, settings))
                .setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE)
                // One key, so that the lines stay in order.
                .setRecordSerializer(
                    KafkaRecordSerializationSchema.<String>builder()
                        .setTopic(to.name())
                        .setKeySerializationSchema(line -> new byte[1])
                        .setValueSerializationSchema(new SimpleStringSchema())
                        .build())
                .build())
        .uid("results");
  }

  /** The splitting has the source's parallelism, which keeps each collector's parcels in order. */
  static DataStream<String> check(DataStream<byte[]> parcels, Job job) {
    return parcels
        .flatMap(new Splitting(job), Checking.BY_LANE)
        .setParallelism(parcels.getParallelism())
        .name("split by key")
        .partitionCustom((Integer lane, int tasks) -> lane % tasks, new LaneOf())
        .transform("check", Types.STRING, new Checking(job))
        .setParallelism(job.parallelism())
        .uid("lanes");
  }

  private static final class LaneOf implements KeySelector<Tuple2<Integer, byte[]>, Integer> {
    @Override
    public Integer getKey(Tuple2<Integer, byte[]> part) {
      return part.f0;
    }
  }

  /** The collectors' progress is the watermark. */
  private static final class Progress implements WatermarkGenerator<byte[]> {
    @Override
    public void onEvent(byte[] parcel, long timestamp, WatermarkOutput output) {
      Parcel.Span span = Splitting.forGood(() -> Parcel.decode(parcel).span());
      // No parcel follows a collector's last to push the watermark past it.
      output.emitWatermark(
          new Watermark(
              TimeUnit.MICROSECONDS.toMillis(span.floorUs()) + (span.ended() ? 1 : -SLACK_MILLIS)));
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {}
  }
}
