package dev.overhear.internal.benchmark.programs;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.flink.EmbeddedCluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple5;
import org.apache.flink.cep.CEP;
import org.apache.flink.cep.pattern.Pattern;
import org.apache.flink.cep.pattern.conditions.SimpleCondition;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;

/** The four polling properties as patterns of Flink CEP, on one slot. It prints each alarm. */
public final class CepPolling {
  private static final Duration BOUND = Duration.ofMillis(100);
  private static final Duration KEEP = Duration.ofSeconds(1);
  private static final int SQ = 0;
  private static final int RR = 3;
  private static final int SO = 4;
  private static final int RO = 5;
  private static final int MAX_POLLEES = 1_024;

  private CepPolling() {}

  /**
   * A tuple, which Flink serializes fastest: the time, the kind, the round, the pollee and the
   * value.
   */
  @SuppressWarnings("unchecked") // Flink's own copy method is.
  public static final class Message extends Tuple5<Long, Integer, Integer, Integer, Integer> {
    /** For Flink. */
    public Message() {}
  }

  public static void main(String[] arguments) throws Exception {
    StreamExecutionEnvironment environment =
        new StreamExecutionEnvironment(new Configuration()).setParallelism(1);
    environment.getConfig().enableObjectReuse();
    DataStream<Message> all =
        environment
            .fromData(arguments[0])
            .flatMap(new Reading())
            .assignTimestampsAndWatermarks(
                WatermarkStrategy.<Message>forGenerator(context -> new Ticks())
                    .withTimestampAssigner((message, previous) -> message.f0));
    watch(
        "S1",
        all,
        true,
        first(SQ)
            .notFollowedBy("reply")
            .where(is(RR))
            .followedBy("outcome")
            .where(is(SO))
            .within(KEEP),
        SQ,
        RR,
        SO);
    watch("S2", all, true, first(SO).followedBy("received").where(is(RO)).within(KEEP), SO, RO);
    watch("L1", all, false, first(SQ).notFollowedBy("reply").where(is(RR)).within(BOUND), SQ, RR);
    watch("L2", all, true, first(SO).notFollowedBy("received").where(is(RO)).within(BOUND), SO, RO);
    MiniCluster cluster = EmbeddedCluster.in(Path.of(arguments[1]), 1);
    try {
      cluster.start();
      cluster.executeJobBlocking(environment.getStreamGraph().getJobGraph());
    } finally {
      cluster.closeAsync().join();
    }
  }

  private static void watch(
      String property,
      DataStream<Message> all,
      boolean byPollee,
      Pattern<Message, Message> pattern,
      Integer... kinds) {
    Set<Integer> wanted = Set.of(kinds);
    CEP.pattern(
            all.filter(message -> wanted.contains(message.f1))
                .keyBy(
                    message -> (long) message.f2 * MAX_POLLEES + (byPollee ? message.f3 : 0),
                    Types.LONG),
            pattern)
        .<String>flatSelect(
            (match, out) -> {
              Message first = requireNonNull(match.get("first")).get(0);
              List<Message> received = match.getOrDefault("received", List.of());
              if (received.isEmpty() || !received.get(0).f4.equals(first.f4)) {
                out.collect(property + " " + first.f2);
              }
            },
            Types.STRING)
        .print();
  }

  private static Pattern<Message, Message> first(int kind) {
    return Pattern.<Message>begin("first").where(is(kind));
  }

  private static SimpleCondition<Message> is(int kind) {
    return SimpleCondition.of(message -> message.f1 == kind);
  }

  private static final class Reading implements FlatMapFunction<String, Message> {
    @Override
    public void flatMap(String file, Collector<Message> out) throws IOException {
      Message message = new Message();
      try (Stream<String> lines = Files.lines(Path.of(file))) {
        lines
            .map(CsvLine::parse)
            .forEach(
                line -> {
                  message.setFields(
                      line.millis(), line.kind(), line.id(), line.pollee(), line.value());
                  out.collect(message);
                });
      }
    }
  }

  /** A watermark for every 10 ms of the run. */
  private static final class Ticks implements WatermarkGenerator<Message> {
    private static final long EVERY_MILLIS = 10;

    @Override
    public void onEvent(Message message, long timestamp, WatermarkOutput output) {
      output.emitWatermark(new Watermark(timestamp - timestamp % EVERY_MILLIS - 1));
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {}
  }
}
