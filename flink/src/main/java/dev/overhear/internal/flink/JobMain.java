package dev.overhear.internal.flink;

import dev.overhear.internal.checker.cli.PropertyFiles;
import dev.overhear.internal.checker.cli.Topic;
import dev.overhear.internal.checker.lane.Job;
import dev.overhear.internal.checker.text.InputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The main class of the job's jar, for {@code flink run}. */
@Command(
    name = "overhear-flink-job.jar",
    mixinStandardHelpOptions = true,
    description = "Checks the events that 'overhear serve --publish' writes to a topic.")
public final class JobMain {
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(30);

  @Option(
      names = "--from",
      required = true,
      paramLabel = "kafka://BROKERS/TOPIC",
      description = "The collectors' topic.")
  String from = "";

  @Option(
      names = "--to",
      required = true,
      paramLabel = "kafka://BROKERS/TOPIC",
      description = "Where violations and verdicts go.")
  String to = "";

  @Option(
      names = "--spec",
      paramLabel = "FILE",
      description = "Properties in a spec file. Repeatable.")
  List<Path> specs = new ArrayList<>();

  @Option(
      names = "--plugin",
      paramLabel = "JAR-OR-FOLDER",
      description = "Properties in a plugin jar, or in a folder of them. Repeatable.")
  List<Path> plugins = new ArrayList<>();

  @Option(
      names = "--checkpoint-dir",
      paramLabel = "URI",
      description = "Where checkpoints go, unless Flink's own config says.")
  @Nullable String checkpoints;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "A properties file for the Kafka clients, as for TLS or SASL.")
  @Nullable Path kafkaConfig;

  @Option(
      names = "--until-end",
      description = "Stops at what the topic has now, and gives the last verdicts.")
  boolean untilEnd;

  private JobMain() {}

  /** It throws on bad input, since Flink's client may be running it. */
  public static void main(String[] arguments) throws Exception {
    JobMain options = new JobMain();
    if (!CommandLine.printHelpIfRequested(new CommandLine(options).parseArgs(arguments))) {
      options.submit(StreamExecutionEnvironment.getExecutionEnvironment());
    }
  }

  private void submit(StreamExecutionEnvironment environment) throws Exception {
    if (specs.isEmpty() && plugins.isEmpty()) {
      throw new InputException("there is nothing to check; give --spec or --plugin");
    } else if (Topic.parse(from).equals(Topic.parse(to))) {
      throw new InputException("--from and --to must be different topics");
    }
    Job job = new Job(PropertyFiles.gather(specs, plugins), environment.getParallelism(), null);
    job.layout().remarks().forEach(remark -> System.err.println("overhear: " + remark));
    ReadableConfig given = environment.getConfiguration();
    environment.configure(
        new Configuration()
            .set(
                CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                Optional.ofNullable(checkpoints)
                    .or(() -> given.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY))
                    .orElseThrow(
                        () ->
                            new InputException(
                                "give --checkpoint-dir, such as file:///var/overhear or"
                                    + " s3://bucket/overhear")))
            .set(
                CheckpointingOptions.CHECKPOINTING_INTERVAL,
                given
                    .getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
                    .orElse(CHECKPOINT_INTERVAL)));
    Dataflow.onTopics(
        environment,
        job,
        Topic.parse(from),
        Topic.parse(to),
        Topic.clientSettings(kafkaConfig),
        untilEnd);
    environment.execute("overhear");
  }
}
