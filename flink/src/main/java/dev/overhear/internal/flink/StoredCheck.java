package dev.overhear.internal.flink;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.cli.PropertyFiles;
import dev.overhear.internal.checker.lane.Job;
import dev.overhear.internal.checker.relay.Packer;
import dev.overhear.internal.checker.trace.TraceEntry;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;

/** Runs the job on a stored trace, whose parcels wait in a file. */
final class StoredCheck implements TraceSink {
  /**
   * The tasks get copies of their functions, and find their way back to the caller by the job's id.
   */
  private static final Map<String, Consumer<String>> CALLERS = new ConcurrentHashMap<>();

  private final List<String> nodes = new ArrayList<>();
  private final List<Long> offsets = new ArrayList<>(List.of(0L));
  private final Packer packer;

  private StoredCheck(OutputStream file) {
    packer =
        new Packer(
            "trace",
            Long.MAX_VALUE,
            (parcel, events) -> {
              byte[] bytes = parcel.encode();
              offsets.add(offsets.get(offsets.size() - 1) + bytes.length);
              try {
                file.write(bytes);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  static void run(
      PropertyFiles files,
      int parallelism,
      Consumer<TraceSink> trace,
      Consumer<String> results,
      Path folder)
      throws IOException {
    Path file = folder.resolve("parcels");
    StoredCheck check;
    try (OutputStream out = Files.newOutputStream(file)) {
      check = new StoredCheck(out);
      trace.accept(check);
      check.packer.finish();
    }
    Job job = new Job(files, parallelism, List.copyOf(check.nodes));
    StreamExecutionEnvironment environment = new StreamExecutionEnvironment(new Configuration());
    DataStream<byte[]> parcels =
        environment
            .fromSequence(0, check.offsets.size() - 2L)
            .setParallelism(1)
            .map(new Reading(file.toString(), check.offsets))
            .setParallelism(1);
    Dataflow.check(parcels, job)
        .map(new Telling(job.id()))
        .setParallelism(1)
        .sinkTo(new DiscardingSink<>())
        .setParallelism(1);
    CALLERS.put(job.id(), results);
    MiniCluster cluster = EmbeddedCluster.in(folder, parallelism);
    try {
      JobGraph graph = environment.getStreamGraph().getJobGraph();
      // With no class path at all, a job's classes would be sought in the system's loader, not
      // ours.
      graph.setClasspaths(List.of(folder.toUri().toURL()));
      cluster.start();
      cluster.executeJobBlocking(graph);
    } catch (Exception e) {
      throw new IllegalStateException("the Flink job failed", e);
    } finally {
      cluster.closeAsync().join();
      CALLERS.remove(job.id());
    }
  }

  @Override
  public void declare(String node) {
    nodes.add(node);
  }

  @Override
  public void accept(TraceEntry entry) {
    packer.accept(entry);
  }

  @Override
  public void advance(long timeUs) {
    packer.advance(timeUs);
  }

  private record Reading(String file, List<Long> offsets) implements MapFunction<Long, byte[]> {
    @Override
    public byte[] map(Long number) throws IOException {
      try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
        long start = offsets.get(number.intValue());
        byte[] parcel = new byte[(int) (offsets.get(number.intValue() + 1) - start)];
        in.seek(start);
        in.readFully(parcel);
        return parcel;
      }
    }
  }

  private record Telling(String job) implements MapFunction<String, Boolean> {
    @Override
    public Boolean map(String line) {
      requireNonNull(CALLERS.get(job)).accept(line);
      return true;
    }
  }
}
