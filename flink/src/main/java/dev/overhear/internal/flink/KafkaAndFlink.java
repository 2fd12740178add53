package dev.overhear.internal.flink;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.cli.Fleet;
import dev.overhear.internal.checker.cli.PropertyFiles;
import dev.overhear.internal.checker.cli.Topic;
import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.files.OutputFiles;
import dev.overhear.internal.checker.lane.Layout;
import dev.overhear.internal.checker.relay.Outbox;
import dev.overhear.internal.checker.relay.Shipping;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** What the command line finds in this jar. */
public final class KafkaAndFlink implements Fleet {
  /** For the service loader. */
  public KafkaAndFlink() {}

  @Override
  public Shipping publish(
      Topic topic, Properties settings, Outbox.Reader parcels, Consumer<String> notices) {
    Publisher publisher = new Publisher(topic, settings, parcels, notices);
    Thread thread = new Thread(publisher, "overhear-publisher");
    thread.setDaemon(true);
    thread.start();
    return publisher;
  }

  @Override
  public void check(
      PropertyFiles properties,
      int parallelism,
      Consumer<TraceSink> trace,
      Consumer<String> results,
      Consumer<String> notices) {
    new Layout(properties.load(), parallelism).remarks().forEach(notices);
    try {
      Path folder = Files.createTempDirectory("overhear-flink");
      try {
        StoredCheck.run(properties, parallelism, trace, results, folder);
      } finally {
        OutputFiles.deleteTree(folder);
      }
    } catch (IOException e) {
      throw failure(e);
    } catch (UncheckedIOException e) {
      throw failure(requireNonNull(e.getCause()));
    }
  }

  @Override
  public void read(
      Topic topic,
      Properties settings,
      boolean following,
      BooleanSupplier stop,
      Consumer<String> lines) {
    TopicReader.read(topic, settings, following, stop, lines);
  }

  private static InputException failure(IOException cause) {
    return InputFiles.failure(
        "hand the trace to Flink in", Path.of(System.getProperty("java.io.tmpdir")), cause);
  }
}
