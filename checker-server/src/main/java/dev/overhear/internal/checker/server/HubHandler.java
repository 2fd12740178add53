package dev.overhear.internal.checker.server;

import dev.overhear.internal.checker.hub.Hub;
import dev.overhear.internal.checker.hub.Surroundings;
import dev.overhear.internal.checker.hub.Tree;
import dev.overhear.internal.checker.order.Roll;
import dev.overhear.internal.checker.resume.Continuity;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.message.Kin;
import dev.overhear.internal.protocol.message.ToChecker;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Drives the hub from a UDP channel's event loop. */
final class HubHandler extends SimpleChannelInboundHandler<DatagramPacket> implements Surroundings {
  final Hub hub;
  private final CheckingThread checking;
  private final LiveChecker.Settings settings;
  private final @Nullable Continuity continuity;
  private final CompletableFuture<Void> crash;
  private final Channel channel;
  private final long epochUs;
  private final ByteBuffer datagram = ByteBuffer.allocate(Envelope.MAX_BYTES);

  HubHandler(
      LiveChecker.Settings settings,
      Channel channel,
      Roll roll,
      long epochUs,
      CheckingThread checking,
      @Nullable Continuity continuity,
      CompletableFuture<Void> crash) {
    this.settings = settings;
    this.channel = channel;
    this.epochUs = epochUs;
    this.checking = checking;
    this.continuity = continuity;
    this.crash = crash;
    hub = new Hub(settings.key(), settings.config(), roll, epochUs, this);
  }

  static long monotonicUs() {
    return System.nanoTime() / 1_000;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
    packet.content().readBytes(datagram.clear().limit(packet.content().readableBytes()));
    hub.receive(datagram.flip(), packet.sender(), nowUs());
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    hub.flush(nowUs());
    channel.flush();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // The network may refuse a datagram, and the stream sends it again. Anything else is a bug.
    if (!(cause instanceof IOException)) {
      crash.completeExceptionally(cause);
    }
  }

  /** A child's clock follows its parent's, and its agents' follow that. */
  long nowUs() {
    return monotonicUs() + settings.tree().parentEpochUs().orElse(epochUs) - epochUs;
  }

  void fromParent(Kin message) {
    hub.fromParent(message, nowUs());
    hub.flush(nowUs());
    channel.flush();
  }

  @Override
  public Tree tree() {
    return settings.tree();
  }

  void tick() {
    try {
      hub.tick(nowUs());
      channel.flush();
    } catch (RuntimeException e) {
      crash.completeExceptionally(e);
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A lost datagram is sent again.
  public void send(ByteBuffer bytes, InetSocketAddress to) {
    if (!channel.isWritable()) {
      channel.flush();
    }
    if (channel.isWritable()) {
      channel.write(
          new DatagramPacket(channel.alloc().ioBuffer(bytes.remaining()).writeBytes(bytes), to),
          channel.voidPromise());
    }
  }

  @Override
  public void commit(byte[] batch) {
    checking.post(batch, continuity == null ? null : continuity.store(batch));
  }

  @Override
  public boolean isBusy() {
    return checking.isBusy();
  }

  @Override
  public BooleanSupplier watch(ToChecker.Hello hello) {
    // A process id means something only on this machine, which is certain only for our own
    // children.
    Optional<ProcessHandle> process =
        settings.ownsAgents() ? ProcessHandle.of(hello.pid()) : Optional.empty();
    return () -> process.isPresent() && !process.get().isAlive();
  }

  @Override
  public void notice(String text) {
    settings.notices().accept(text);
  }
}
