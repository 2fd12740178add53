package dev.overhear.internal.checker.server;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.hub.Hub;
import dev.overhear.internal.checker.hub.HubStatus;
import dev.overhear.internal.checker.hub.Tree;
import dev.overhear.internal.checker.order.Intake;
import dev.overhear.internal.checker.order.Roll;
import dev.overhear.internal.checker.resume.Continuity;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.Party;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Listens for agents, and takes their reports to an ordering. */
public final class LiveChecker implements AutoCloseable {
  private static final int SOCKET_BUFFER_BYTES = 8 * 1024 * 1024;
  private static final int DATAGRAMS_PER_READ = 64;
  private static final long MAX_DRAIN_US = 30_000_000;

  /**
   * How to run.
   *
   * @param ownsAgents whether all agents run in processes that this one started
   * @param notices takes what the user should be told, on any thread
   */
  public record Settings(
      Config config, SharedKey key, boolean ownsAgents, Tree tree, Consumer<String> notices) {}

  /** What there is once it is open. */
  private record Running(
      HubHandler handler, CheckingThread checking, long epochUs, Future<?> ticks) {}

  private final Settings settings;
  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("overhear-network", true), NioIoHandler.newFactory());
  private final CompletableFuture<Void> crash = new CompletableFuture<>();
  private final Channel udp;
  private volatile @Nullable Running running;

  /** Takes the port that agents report to, but answers nobody yet. */
  public LiveChecker(Settings settings, InetSocketAddress address) {
    this.settings = settings;
    Bootstrap bootstrap =
        new Bootstrap()
            .group(loop)
            .channel(NioDatagramChannel.class)
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES)
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(Envelope.MAX_BYTES)
                    .maxMessagesPerRead(DATAGRAMS_PER_READ))
            .handler(new ChannelInboundHandlerAdapter());
    udp = Binding.of(bootstrap.bind(address), "UDP", address, "--listen");
  }

  public InetSocketAddress address() {
    return (InetSocketAddress) udp.localAddress();
  }

  /**
   * Starts to answer agents. The intake is used on one thread, from now until {@link #drain}
   * returns.
   */
  public void open(Intake intake, @Nullable Continuity continuity) {
    Roll roll = intake.roll();
    long ownEpochUs =
        roll.epochAt(
            HubHandler.monotonicUs(), ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()));
    long epochUs = settings.tree().parentEpochUs().orElse(ownEpochUs);
    CheckingThread checking =
        new CheckingThread(
            intake, Math.min(Runtime.getRuntime().maxMemory() / 64, 16L << 20), crash);
    HubHandler handler = new HubHandler(settings, udp, roll, epochUs, checking, continuity, crash);
    udp.pipeline().addLast(handler);
    running =
        new Running(
            handler,
            checking,
            epochUs,
            loop.scheduleWithFixedDelay(handler::tick, 0, Hub.TICK_MILLIS, TimeUnit.MILLISECONDS));
    udp.config().setAutoRead(true);
  }

  /**
   * Any thread may call it. Before the checker is open it has no agents, and after it has drained
   * it takes no more.
   */
  public void fromParent(Kin message) {
    Running current = running;
    if (current != null && !current.ticks().isDone()) {
      loop.execute(
          () -> {
            if (!current.ticks().isDone()) {
              current.handler().fromParent(message);
            }
          });
    } else if (message instanceof Kin.Inquiry inquiry) {
      settings.tree().tellParent(new Kin.Finding(inquiry.id(), Party.UNASKED));
    }
  }

  /** Fails if the checker hits a bug of its own. It never completes otherwise. */
  public CompletableFuture<Void> crash() {
    return crash;
  }

  public HubStatus status() {
    return onNetworkThread(hub -> hub.status(requireNonNull(running).handler().nowUs()));
  }

  /** Runs some work on the thread that the trace is on, between two of its entries. */
  public <T> CompletableFuture<T> onCheckingThread(Function<Intake, T> work) {
    return requireNonNull(running).checking().submit(work);
  }

  /** The nodes are about to be ended by force, so later deadlines say nothing about them. */
  public void cut() {
    tell(Hub::cut);
  }

  /**
   * Waits until all that has happened so far is in, and ends the trace.
   *
   * @param graceUs how much longer to watch nodes that are still running, in case they stop
   * @return the nodes that had not stopped
   */
  public List<String> drain(long graceUs) {
    Running current = requireNonNull(running);
    long startUs = current.handler().nowUs();
    tell(Hub::startDraining);
    while (current.handler().nowUs() - startUs < MAX_DRAIN_US
        && !onCheckingThread(
                intake -> intake.sequencer().hasHeardAllUpTo(startUs + current.epochUs() + graceUs))
            .join()) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Hub.TICK_MILLIS));
    }
    tell(hub -> current.ticks().cancel(false));
    udp.close().awaitUninterruptibly();
    tell(hub -> hub.finish(current.handler().nowUs()));
    onCheckingThread(intake -> intake.sequencer().taps().findings())
        .join()
        .forEach(settings.notices());
    onNetworkThread(Hub::findings).forEach(settings.notices());
    return onCheckingThread(Intake::unfinished).join();
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    Running current = running;
    if (current != null) {
      current.checking().stop();
    }
  }

  private void tell(Consumer<Hub> work) {
    CompletableFuture.runAsync(() -> work.accept(requireNonNull(running).handler().hub), loop)
        .join();
  }

  private <T> T onNetworkThread(Function<Hub, T> work) {
    return CompletableFuture.supplyAsync(
            () -> work.apply(requireNonNull(running).handler().hub), loop)
        .join();
  }
}
