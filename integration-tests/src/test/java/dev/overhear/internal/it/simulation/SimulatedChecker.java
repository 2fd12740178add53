package dev.overhear.internal.it.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.engine.Monitor;
import dev.overhear.internal.checker.hub.Hub;
import dev.overhear.internal.checker.hub.Surroundings;
import dev.overhear.internal.checker.order.Intake;
import dev.overhear.internal.checker.resume.Continuity;
import dev.overhear.internal.checker.store.Retention;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.checker.verdict.Violation;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToChecker;
import dev.overhear.property.internal.Definition;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The real hub, journal, ordering, recorder and engine, driven by simulated time. It can be killed
 * and started again.
 */
final class SimulatedChecker implements Surroundings {
  static final SharedKey KEY = SharedKey.of("the key of the simulation".getBytes(UTF_8));
  private static final long HEAP_BYTES = 1L << 28;

  /** Each violation that a checker has told of, as its property and witness. */
  final List<String> announced = new ArrayList<>();

  private final Scheduler time;
  private final Network network;
  private final List<Definition> properties;
  private final Map<InetSocketAddress, SimulatedAgent> agents = new HashMap<>();
  private final Deque<Runnable> checking = new ArrayDeque<>();
  private final long lagUs;
  private Path folder;
  private Hub hub;
  private Intake intake;
  private Continuity continuity;
  private Monitor monitor;
  private boolean caughtUp;
  private int starts;

  SimulatedChecker(Scheduler time, Network network, List<Definition> properties, Path root)
      throws IOException {
    this.time = time;
    this.network = network;
    this.properties = properties;
    folder = Files.createDirectories(root.resolve("0"));
    lagUs = time.chance(0.5) ? 100 : 200 * Scheduler.MS;
    start();
  }

  Path recording() {
    return folder.resolve("recording");
  }

  boolean isUp() {
    return hub != null;
  }

  void start() {
    caughtUp = false;
    monitor = new Monitor(HEAP_BYTES, this::violated);
    properties.forEach(monitor::add);
    long journalBytes = time.between(5_000, 200_000);
    continuity =
        new Continuity(
            new Continuity.Settings(
                recording(),
                Retention.ALL,
                Config.DEFAULT,
                KEY,
                HEAP_BYTES,
                size -> journalBytes,
                notice ->
                    assertThat(notice)
                        .matches(".*(middle of a block|state beside it is missing).*")),
            monitor);
    caughtUp = true;
    intake = continuity.restore();
    // The wall clock may have been set to anything.
    long wallUs = 1_766_190_000_000_000L + time.between(-3_600_000, 3_600_000) * Scheduler.MS;
    hub =
        new Hub(
            KEY, Config.DEFAULT, intake.roll(), intake.roll().epochAt(time.nowUs, wallUs), this);
    tick(hub);
  }

  /**
   * As by SIGKILL: the next checker finds the files as they are now, perhaps with half a block
   * more, or with no state.
   */
  void kill(boolean losingState) throws IOException {
    Path next = folder.resolveSibling(String.valueOf(++starts));
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file :
          files.filter(file -> !losingState || !file.toString().contains(".state")).toList()) {
        Files.copy(file, next.resolve(folder.relativize(file).toString()));
      }
    }
    Files.write(next.resolve("recording"), new byte[] {0, 0, 1}, StandardOpenOption.APPEND);
    checking.clear();
    close();
    folder = next;
  }

  /** As by SIGTERM, but with no wait for the agents. */
  Report stop() {
    hub.finish(time.nowUs);
    checking.forEach(Runnable::run);
    checking.clear();
    caughtUp = false;
    close();
    return monitor.finish();
  }

  void receive(ByteBuffer datagram, SimulatedAgent from) {
    agents.put(from.address, from);
    if (hub == null) {
      time.after(100, from::refused);
      return;
    }
    hub.receive(datagram, from.address, time.nowUs);
    hub.flush(time.nowUs);
  }

  @Override
  public void send(ByteBuffer datagram, InetSocketAddress to) {
    network.send(datagram, agents.get(to)::receive);
  }

  @Override
  public void commit(byte[] batch) {
    Runnable afterwards = continuity.store(batch);
    checking.add(
        () -> {
          intake.apply(batch);
          if (afterwards != null) {
            afterwards.run();
          }
        });
    time.after(
        time.between(0, lagUs),
        () -> Optional.ofNullable(checking.poll()).ifPresent(Runnable::run));
  }

  @Override
  public boolean isBusy() {
    return checking.size() > 60;
  }

  @Override
  public BooleanSupplier watch(ToChecker.Hello hello) {
    return () -> false;
  }

  @Override
  public void notice(String text) {
    assertThat(text).doesNotContain("malformed");
  }

  private void tick(Hub own) {
    if (hub == own) {
      hub.tick(time.nowUs);
      time.after(Hub.TICK_MILLIS * Scheduler.MS, () -> tick(own));
    }
  }

  private void violated(String property, String description, Supplier<Violation> violation) {
    if (caughtUp && violation != null) {
      continuity.recorder().flush();
      announced.add(property + violation.get().witness());
    }
  }

  private void close() {
    hub = null;
    continuity.close();
    continuity.recorder().close();
  }
}
