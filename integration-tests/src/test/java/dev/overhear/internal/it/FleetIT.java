package dev.overhear.internal.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.overhear.internal.checker.cli.JobResults;
import dev.overhear.internal.checker.cli.PropertyFiles;
import dev.overhear.internal.checker.cli.Topic;
import dev.overhear.internal.checker.lane.Job;
import dev.overhear.internal.checker.relay.Parcel;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.flink.Dataflow;
import dev.overhear.internal.flink.EmbeddedCluster;
import dev.overhear.internal.flink.JobMain;
import dev.overhear.internal.flink.KafkaAndFlink;
import dev.overhear.internal.it.harness.Broker;
import dev.overhear.internal.it.harness.Checked;
import dev.overhear.internal.it.harness.Child;
import dev.overhear.internal.it.harness.Lab;
import dev.overhear.internal.it.harness.Launch;
import dev.overhear.internal.it.harness.OtherEngines;
import dev.overhear.internal.it.harness.Product;
import dev.overhear.internal.it.harness.Programs;
import dev.overhear.internal.it.harness.Served;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A real broker, and the Flink job on its topic. */
class FleetIT {
  private static final Path BUILT = Product.ROOT.resolve("flink/target");
  private static final Path SPEC = Product.POLLING.resolve("polling.spec");

  @RegisterExtension final Lab lab = new Lab();

  @Test
  void theJobFindsWhatOneCheckerDoesThroughAnOutageAndARestore() throws Exception {
    Broker broker = new Broker(lab);
    // The job stays 200 ms behind the collectors, so half of the run must take longer than that.
    Path slow = lab.write("slow.yaml", "faults: {rules: [{action: delay, by: 50ms, from: r1}]}");
    Served collector = lab.serve("--publish", broker.url("live"), "--spec", SPEC, "--config", slow);
    lab.start(
            Programs.sample(
                "polling",
                "--pollees",
                5,
                "--rounds",
                20,
                "--bug",
                "wrong-outcome",
                "--jvm-option",
                collector.agent("{name}") + ",allow-faults=true"))
        .exits(0);
    collector.awaitMetric("overhear_healthy", 0);
    broker.start("live", "found", "replayed", "found-again", "foreign", "found-never");
    collector.awaitMetric("overhear_healthy", 1);
    Checked single = collector.stop(1);

    Child job = startJob(broker, "live", "found", "--until-end").exits(0);

    assertThat(job.err()).contains("total runs on one task");
    assertVerdicts(broker.url("found"), single);
    runWithAFailure(broker, OtherEngines.parcelsOf(single), single.report().get("events").asLong());
    assertVerdicts(broker.url("found-again"), single);
    assertThatAForeignRecordEndsTheJob(broker);
  }

  @Test
  void aPluginsMachineIsSharedByItsKeys() throws IOException {
    Path plugin =
        lab.plugin(
            "Once",
            Map.of(
                "Once",
                """
                import dev.overhear.property.*;
                import java.util.List;

                public class Once implements PropertyPlugin, Machine<Boolean> {
                  public List<Property> properties() { return List.of(Property.machine("once", "", this)); }
                  public Object key(Event event) { return event.fields().get("id"); }
                  public Boolean start() { return false; }
                  public Boolean onEvent(Boolean seen, Event event, Step step) {
                    if (seen) step.violated("twice");
                    return true;
                  }
                }
                """));
    Path trace =
        lab.write(
            "t.jsonl",
            IntStream.range(0, 23)
                .mapToObj(
                    i ->
                        "{\"node\":\"n\",\"clock\":%d,\"time\":%d,\"kind\":\"did\",\"type\":\"t\",\"fields\":{\"id\":%d}}\n"
                            .formatted(i, i, i % 20))
                .collect(Collectors.joining()));
    Checked single = new Checked(lab);
    Checked flink = new Checked(lab);

    single.by(lab.overhear("check", trace, "--plugin", plugin, single.options())).exits(1);
    flink
        .by(
            lab.overhear(
                "check",
                trace,
                "--plugin",
                plugin,
                "--engine",
                "flink",
                "--parallelism",
                2,
                flink.options()))
        .exits(1);

    assertThat(flink.witnesses("once")).hasSize(3);
    assertThat(flink.report()).isEqualTo(single.report());
  }

  @Test
  void neitherKafkaNorFlinkIsOnTheDefaultClassPath() throws IOException {
    try (Stream<Path> jars = Files.list(Product.ROOT.resolve("checker-server/target/lib"))) {
      assertThat(jars.map(jar -> jar.getFileName().toString()))
          .isNotEmpty()
          .noneMatch(name -> name.matches("(kafka|flink).*"));
    }
  }

  private Child startJob(Broker broker, String from, String to, Object... options)
      throws IOException {
    return lab.start(
        new Launch(
                Product.JAVA,
                Launch.SHORT_LIVED,
                "-Djava.io.tmpdir=" + Files.createDirectory(lab.file("tmp")),
                "-cp",
                clusterClassPath(),
                JobMain.class.getName())
            .with("--from", broker.url(from), "--to", broker.url(to), "--spec", SPEC)
            .with("--checkpoint-dir", lab.file("checkpoints").toUri())
            .with(options));
  }

  /** Flink would otherwise restart it on the same record for ever. */
  private void assertThatAForeignRecordEndsTheJob(Broker broker) throws Exception {
    try (Producer<byte[], byte[]> producer = producerFor(broker)) {
      producer.send(new ProducerRecord<>("foreign", "an order".getBytes(UTF_8))).get();
    }

    assertThat(startJob(broker, "foreign", "found-never").exits(1).err())
        .contains("is this a topic that 'serve --publish' of this release wrote?");
  }

  private static Producer<byte[], byte[]> producerFor(Broker broker) {
    return new KafkaProducer<>(
        broker.clientSettings(), new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** The task manager dies after a checkpoint in the middle of the run, and another takes over. */
  private void runWithAFailure(Broker broker, List<Parcel> parcels, long events) throws Exception {
    Configuration config =
        new Configuration()
            .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofHours(1))
            .set(
                CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                lab.file("checkpoints").toUri().toString());
    StreamExecutionEnvironment environment =
        new StreamExecutionEnvironment(config).setParallelism(2);
    Topic results = Topic.parse(broker.url("found-again"));
    Dataflow.onTopics(
        environment,
        new Job(PropertyFiles.gather(List.of(SPEC), List.of()), 2, null),
        Topic.parse(broker.url("replayed")),
        results,
        new Properties(),
        false);
    MiniCluster cluster = EmbeddedCluster.in(Files.createDirectory(lab.file("flink")), 2);
    try (Producer<byte[], byte[]> producer = producerFor(broker)) {
      Consumer<Parcel> publish =
          parcel ->
              producer.send(
                  new ProducerRecord<>(
                      "replayed", parcel.source().equals("one") ? 0 : 1, null, parcel.encode()));
      cluster.start();
      JobID job = cluster.submitJob(environment.getStreamGraph().getJobGraph()).get().getJobID();
      parcels.subList(0, parcels.size() / 2).forEach(publish);
      await()
          .atMost(Duration.ofMinutes(2))
          .ignoreExceptions()
          .until(
              () ->
                  reportIn(results).properties().stream()
                      .anyMatch(property -> property.checks() > 0));
      cluster.triggerCheckpoint(job).get();
      parcels.subList(parcels.size() / 2, parcels.size()).forEach(publish);
      cluster.terminateTaskManager(0).get();
      cluster.startTaskManager();
      await()
          .atMost(Duration.ofMinutes(2))
          .ignoreExceptions()
          .until(
              () ->
                  cluster
                              .getExecutionGraph(job)
                              .get()
                              .getCheckpointStatsSnapshot()
                              .getCounts()
                              .getNumberOfRestoredCheckpoints()
                          > 0
                      && cluster.getExecutionGraph(job).get().getAllVertices().values().stream()
                          .allMatch(
                              vertex -> vertex.getAggregateState() == ExecutionState.RUNNING));
      await().atMost(Duration.ofMinutes(2)).until(() -> reportIn(results).events() == events);
      cluster
          .stopWithSavepoint(
              job, lab.file("savepoint").toUri().toString(), true, SavepointFormatType.CANONICAL)
          .get();
    } finally {
      cluster.closeAsync().join();
    }
  }

  private void assertVerdicts(String topic, Checked single) throws IOException {
    Path file = lab.file("report.json");

    assertThat(lab.overhear("verdicts", topic, "--report", file).exits(1).out())
        .contains("VIOLATED S2");

    JsonNode report = new ObjectMapper().readTree(file.toFile());
    assertThat(OtherEngines.findingsOf(report))
        .as("%s", report.findValues("reasons"))
        .isEqualTo(OtherEngines.findingsOf(single.report()));
    assertThat(report.findValues("checks")).isEqualTo(single.report().findValues("checks"));
    assertThat(report.get("nodes")).isEqualTo(single.report().get("nodes"));
  }

  private static Report reportIn(Topic topic) {
    JobResults results = new JobResults((property, description, violation) -> {});
    new KafkaAndFlink().read(topic, new Properties(), false, () -> false, results::accept);
    return results.report();
  }

  /** The job's jar, and only what a cluster has. */
  private static String clusterClassPath() throws IOException {
    try (Stream<Path> jars = Files.list(BUILT.resolve("lib"))) {
      return Stream.concat(
              Stream.of(BUILT.resolve("overhear-flink-job.jar")),
              jars.filter(jar -> !jar.getFileName().toString().contains("kafka")))
          .map(Path::toString)
          .collect(Collectors.joining(File.pathSeparator));
    }
  }
}
