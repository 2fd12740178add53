package dev.overhear.internal.checker.server;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.hub.Hub;
import dev.overhear.internal.checker.hub.Surroundings;
import dev.overhear.internal.checker.order.Sequencer;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.message.ToChecker;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drives the hub from a UDP channel's event loop. */
final class HubHandler extends SimpleChannelInboundHandler<DatagramPacket> implements Surroundings {
  final Hub hub;

  private final CheckingThread checking;
  private final LiveChecker.Settings settings;
  private final ByteBuffer datagram = ByteBuffer.allocate(Envelope.MAX_BYTES);
  private @Nullable Channel channel;

  HubHandler(LiveChecker.Settings settings, long epochUs, CheckingThread checking) {
    this.settings = settings;
    this.checking = checking;
    hub = new Hub(settings.key(), settings.config(), epochUs, this);
  }

  static long monotonicUs() {
    return System.nanoTime() / 1_000;
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    channel = context.channel();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
    packet.content().readBytes(datagram.clear().limit(packet.content().readableBytes()));
    hub.receive(datagram.flip(), packet.sender(), monotonicUs());
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    hub.flush(monotonicUs());
    passOn();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    // The network may refuse a datagram, and the stream sends it again. Anything else is a bug.
    if (!(cause instanceof IOException)) {
      checking.crash().completeExceptionally(cause);
    }
  }

  void tick() {
    try {
      hub.tick(monotonicUs());
      passOn();
    } catch (RuntimeException e) {
      checking.crash().completeExceptionally(e);
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A lost datagram is sent again.
  public void send(ByteBuffer bytes, InetSocketAddress to) {
    Channel out = requireNonNull(channel);
    if (out.isWritable()) {
      out.write(
          new DatagramPacket(out.alloc().ioBuffer(bytes.remaining()).writeBytes(bytes), to),
          out.voidPromise());
    }
  }

  @Override
  public void post(Consumer<Sequencer> work, int bytes) {
    checking.post(work, bytes);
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

  private void passOn() {
    requireNonNull(channel).flush();
    checking.handOver();
  }
}
