package dev.overhear.internal.checker.cli;

import dev.overhear.internal.checker.files.InputFiles;
import dev.overhear.internal.checker.relay.Outbox;
import dev.overhear.internal.checker.relay.Shipping;
import dev.overhear.internal.checker.trace.TraceSink;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What needs Kafka or Flink. It is in jars of its own, which are loaded only for the commands that
 * use them.
 */
public interface Fleet {
  static Fleet load() {
    Path jar = Installation.fleetJar();
    try (Stream<Path> libraries = Files.list(jar.resolveSibling("lib"))) {
      List<URL> urls = new ArrayList<>();
      for (Path file : Stream.concat(Stream.of(jar), libraries.sorted()).toList()) {
        urls.add(file.toUri().toURL());
      }
      ClassLoader loader =
          new URLClassLoader(urls.toArray(URL[]::new), Fleet.class.getClassLoader());
      // Both libraries find their own classes through it.
      Thread.currentThread().setContextClassLoader(loader);
      return ServiceLoader.load(Fleet.class, loader).findFirst().orElseThrow();
    } catch (IOException e) {
      throw InputFiles.failure("read the libraries beside", jar, e);
    }
  }

  /** Starts to write parcels to a topic. */
  Shipping publish(
      Topic topic, Properties settings, Outbox.Reader parcels, Consumer<String> notices);

  /**
   * Checks a stored trace on an embedded cluster.
   *
   * @param trace plays the trace to the sink that it is given
   * @param results takes each line that the job puts out
   */
  void check(
      PropertyFiles properties,
      int parallelism,
      Consumer<TraceSink> trace,
      Consumer<String> results,
      Consumer<String> notices);

  /**
   * Gives each line that a job has put in a topic: up to its present end, or else until told to
   * stop.
   */
  void read(
      Topic topic,
      Properties settings,
      boolean following,
      BooleanSupplier stop,
      Consumer<String> lines);
}
