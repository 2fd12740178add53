package sample.shared;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** The ports and the temporary folder of a cluster of real servers. */
public final class Site implements AutoCloseable {
  public static final InetAddress HOST = InetAddress.getLoopbackAddress();

  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final int POLL_MILLIS = 50;

  private final Path folder;
  private final List<Integer> ports;

  public Site(int portCount) throws IOException {
    // Below the ephemeral range, so that no connection takes the port of a server that is down.
    ports =
        new Random()
            .ints(20_000, 30_000)
            .distinct()
            .filter(Site::isFree)
            .limit(portCount)
            .boxed()
            .toList();
    folder = Files.createTempDirectory("sample");
  }

  public Path file(String name) {
    return folder.resolve(name);
  }

  public int port(int index) {
    return ports.get(index);
  }

  public String address(int index) {
    return HOST.getHostAddress() + ":" + port(index);
  }

  /** Waits for a condition, unless one of the servers ends first. */
  public static void await(String what, Collection<Process> servers, BooleanSupplier condition)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() > deadline || !servers.stream().allMatch(Process::isAlive)) {
        throw new IOException("waited in vain for " + what);
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private static boolean isFree(int port) {
    try (Socket probe = new Socket()) {
      probe.bind(new InetSocketAddress(HOST, port));
      return true;
    } catch (IOException taken) {
      return false;
    }
  }
}
