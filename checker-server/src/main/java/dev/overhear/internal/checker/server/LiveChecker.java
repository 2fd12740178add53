package dev.overhear.internal.checker.server;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.config.Config;
import dev.overhear.internal.checker.hub.Hub;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.checker.trace.TraceSink;
import dev.overhear.internal.checker.verdict.Report;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.link.SharedKey;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpServerCodec;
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
import org.jspecify.annotations.Nullable;

/** Listens for agents, and turns their reports into a trace. */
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
      Config config, SharedKey key, boolean ownsAgents, Consumer<String> notices) {}

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("overhear-network", true), NioIoHandler.newFactory());
  private final long epochUs =
      ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()) - HubHandler.monotonicUs();
  private final CheckingThread checking;
  private final HubHandler handler;
  private final Consumer<String> notices;
  private @Nullable Future<?> ticks;
  private @Nullable Channel udp;

  /** The sink is called on one thread, from {@link #open} until {@link #drain} returns. */
  public LiveChecker(Settings settings, TraceSink sink) {
    long heap = Runtime.getRuntime().maxMemory();
    checking =
        new CheckingThread(
            new Sequencer(settings.config(), sink, heap / 8), Math.min(heap / 32, 32L << 20));
    notices = settings.notices();
    handler = new HubHandler(settings, epochUs, checking);
  }

  /** Takes the port that agents report to, and returns its address. */
  public InetSocketAddress listen(InetSocketAddress address) {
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
            .handler(handler);
    udp = bound(bootstrap.bind(address), "UDP", address, "--listen");
    return (InetSocketAddress) udp.localAddress();
  }

  /** Starts to answer agents. */
  public void open() {
    requireNonNull(udp).config().setAutoRead(true);
    ticks = loop.scheduleWithFixedDelay(handler::tick, 0, Hub.TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  public InetSocketAddress serveHttp(InetSocketAddress address) {
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<Channel>() {
                  @Override
                  protected void initChannel(Channel client) {
                    client
                        .pipeline()
                        .addLast(new HttpServerCodec(), new HealthHandler(handler.hub));
                  }
                });
    return (InetSocketAddress)
        bound(bootstrap.bind(address), "HTTP", address, "--http").localAddress();
  }

  /** Fails if the checker hits a bug of its own. It never completes otherwise. */
  public CompletableFuture<Void> crash() {
    return checking.crash();
  }

  /** The nodes are about to be ended by force, so later deadlines say nothing about them. */
  public void cut() {
    onNetworkThread(() -> checking.post(Sequencer::cut, 0));
  }

  /**
   * Waits until all that has happened so far is in, and ends the trace.
   *
   * @param graceUs how much longer to watch nodes that are still running, in case they stop
   * @return the nodes that had not stopped
   */
  public List<String> drain(long graceUs) {
    long startUs = nowUs();
    onNetworkThread(handler.hub::startDraining);
    while (nowUs() - startUs < MAX_DRAIN_US
        && !checking.call(sequencer -> sequencer.hasHeardAllUpTo(startUs + graceUs))) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(Hub.TICK_MILLIS));
    }
    onNetworkThread(() -> requireNonNull(ticks).cancel(false));
    requireNonNull(udp).close().awaitUninterruptibly();
    onNetworkThread(() -> {});
    List<String> running = checking.call(sequencer -> sequencer.finish(nowUs()));
    checking.call(sequencer -> sequencer.taps().findings()).forEach(notices);
    CompletableFuture.supplyAsync(() -> handler.hub.faults().findings(), loop)
        .join()
        .forEach(notices);
    return running;
  }

  public Report.Faults faults() {
    return CompletableFuture.supplyAsync(() -> handler.hub.faults().summary(nowUs()), loop).join();
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    checking.stop();
  }

  private long nowUs() {
    return HubHandler.monotonicUs() + epochUs;
  }

  private void onNetworkThread(Runnable work) {
    CompletableFuture.runAsync(work, loop).thenRunAsync(checking::handOver, loop).join();
  }

  private static Channel bound(
      ChannelFuture binding, String protocol, InetSocketAddress address, String option) {
    if (!binding.awaitUninterruptibly().isSuccess()) {
      throw new InputException(
          "cannot listen on "
              + Words.address(address)
              + " ("
              + protocol
              + "): "
              + binding.cause().getMessage()
              + "; stop what has the port, or choose another address with "
              + option,
          binding.cause());
    }
    return binding.channel();
  }
}
