package dev.overhear.internal.flink;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.lane.Job;
import dev.overhear.internal.checker.lane.Splitter;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.text.InputException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Gives each lane its part of a parcel. */
final class Splitting extends RichFlatMapFunction<byte[], Tuple2<Integer, byte[]>> {
  private final Job job;
  private transient @Nullable Splitter splitter;

  Splitting(Job job) {
    this.job = job;
  }

  @Override
  public void open(OpenContext context) {
    splitter = new Splitter(job.layout());
  }

  @Override
  public void flatMap(byte[] parcel, Collector<Tuple2<Integer, byte[]>> out) {
    List<Parcel> parts = forGood(() -> requireNonNull(splitter).split(Parcel.decode(parcel)));
    for (int lane = 0; lane < parts.size(); lane++) {
      out.collect(Tuple2.of(lane, parts.get(lane).encode()));
    }
  }

  /** A record that is no parcel would be the same after a restart, so it ends the job. */
  static <T> T forGood(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InputException e) {
      throw new SuppressRestartsException(e);
    }
  }
}
