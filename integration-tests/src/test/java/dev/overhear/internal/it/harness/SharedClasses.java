package dev.overhear.internal.it.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * An archive of the checker's loaded classes. The tests start it hundreds of times, and this takes
 * a third off each start.
 */
final class SharedClasses {
  private static final Path ARCHIVE =
      Product.ROOT.resolve(
          "integration-tests/target/checker-" + ProcessHandle.current().pid() + ".jsa");

  /** A JVM that cannot use the archive starts without. */
  static final List<String> OPTIONS =
      List.of("-XX:SharedArchiveFile=" + make(), "-Xshare:auto", "-Xlog:cds*=off");

  private SharedClasses() {}

  private static Path make() {
    try {
      Path folder = Files.createTempDirectory("overhear-classes");
      new Launch(
              Product.JAVA,
              "-XX:TieredStopAtLevel=1",
              "-XX:ArchiveClassesAtExit=" + ARCHIVE,
              "-jar",
              Product.ROOT.resolve("checker-server/target/overhear-checker.jar"),
              "serve",
              "--listen",
              "127.0.0.1:0",
              "--http",
              "127.0.0.1:0",
              "--timeout",
              "100ms",
              "--key-file",
              folder.resolve("key"),
              "--record",
              folder.resolve("run.rec"),
              "--report",
              folder.resolve("report.json"),
              "--spec",
              Product.POLLING.resolve("polling.spec"),
              "--config",
              Product.POLLING.resolve("overhear.yaml"))
          .builder()
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .onExit()
          .join();
      Lab.delete(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ARCHIVE.toFile().deleteOnExit();
    return ARCHIVE;
  }
}
