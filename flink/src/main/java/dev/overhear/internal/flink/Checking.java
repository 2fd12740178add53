package dev.overhear.internal.flink;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.lane.Job;
import dev.overhear.internal.checker.lane.Lane;
import dev.overhear.internal.checker.lane.Layout;
import dev.overhear.internal.checker.text.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/** Runs the lanes of one task, and keeps their state in Flink's checkpoints. */
final class Checking extends AbstractStreamOperator<String>
    implements OneInputStreamOperator<Tuple2<Integer, byte[]>, String>, BoundedOneInput {
  static final TypeInformation<Tuple2<Integer, byte[]>> BY_LANE =
      Types.TUPLE(Types.INT, PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);

  private static final long VERDICTS_MILLIS = 5_000;

  private final Job job;
  private final SortedMap<Integer, Lane> lanes = new TreeMap<>();
  private transient @Nullable ListState<Tuple2<Integer, byte[]>> state;
  private boolean ended;

  Checking(Job job) {
    this.job = job;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    Layout layout = job.layout();
    // On a real cluster, the tasks that share a JVM are rarely more than its cores.
    long maxBytes =
        Runtime.getRuntime().maxMemory()
            / Math.min(
                layout.lanes(),
                job.storedNodes() != null
                    ? Integer.MAX_VALUE
                    : Runtime.getRuntime().availableProcessors() + 1);
    for (int lane = getRuntimeContext().getTaskInfo().getIndexOfThisSubtask();
        lane < layout.lanes();
        lane += job.parallelism()) {
      lanes.put(
          lane,
          new Lane(job, layout, lane, maxBytes, line -> output.collect(new StreamRecord<>(line))));
    }
    state =
        context.getOperatorStateStore().getListState(new ListStateDescriptor<>("lanes-1", BY_LANE));
    for (Tuple2<Integer, byte[]> saved : state.get()) {
      Lane lane = lanes.get(saved.f0);
      if (lane == null) {
        throw new SuppressRestartsException(
            new InputException(
                "the checkpoint is of another parallelism; start the job without it"));
      }
      try {
        lane.restore(saved.f1);
      } catch (InputException | IOException e) {
        throw new SuppressRestartsException(e);
      }
    }
  }

  @Override
  public void open() {
    if (job.storedNodes() == null) {
      tellVerdictsLater();
    }
  }

  @Override
  public void processElement(StreamRecord<Tuple2<Integer, byte[]>> part) {
    requireNonNull(lanes.get(part.getValue().f0)).accept(part.getValue().f1);
  }

  @Override
  public void processWatermark(Watermark watermark) {
    lanes
        .values()
        .forEach(
            lane ->
                lane.watermark(
                    TimeUnit.MILLISECONDS.toMicros(watermark.getTimestamp()),
                    getProcessingTimeService().getCurrentProcessingTime()));
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    List<Tuple2<Integer, byte[]>> saved = new ArrayList<>();
    for (Map.Entry<Integer, Lane> lane : lanes.entrySet()) {
      saved.add(Tuple2.of(lane.getKey(), lane.getValue().save()));
    }
    requireNonNull(state).update(saved);
  }

  @Override
  public void endInput() {
    ended = true;
    lanes.values().forEach(Lane::finish);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Flink fails the task if the callback throws.
  private void tellVerdictsLater() {
    getProcessingTimeService()
        .registerTimer(
            getProcessingTimeService().getCurrentProcessingTime() + VERDICTS_MILLIS,
            time -> {
              if (!ended) {
                lanes.values().forEach(Lane::tellVerdicts);
                tellVerdictsLater();
              }
            });
  }
}
