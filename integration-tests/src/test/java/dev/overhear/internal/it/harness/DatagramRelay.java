package dev.overhear.internal.it.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Stands between agents and a checker. It loses a share of the datagrams both ways, and keeps those
 * that it has passed.
 */
public final class DatagramRelay implements AutoCloseable {
  private static final int MAX_KEPT = 1_000;

  /**
   * A datagram that has passed, which can be sent once more or in place of which other bytes can
   * be.
   */
  public record Passed(DatagramChannel channel, SocketAddress target, byte[] bytes) {
    public void send(byte[] other) throws IOException {
      channel.send(ByteBuffer.wrap(other), target);
    }
  }

  public final List<Passed> toChecker = new CopyOnWriteArrayList<>();
  public final List<Passed> toAgents = new CopyOnWriteArrayList<>();
  public final AtomicInteger lost = new AtomicInteger();

  private final Selector selector = Selector.open();
  private final DatagramChannel front = open(null);
  private final Map<SocketAddress, DatagramChannel> backs = new HashMap<>();
  private final InetSocketAddress checker;
  private final double loss;
  private final Random random = new Random(1);
  private final Thread thread = new Thread(this::relay);

  public DatagramRelay(Served target, double loss) throws IOException {
    checker =
        new InetSocketAddress(
            InetAddress.getLoopbackAddress(),
            Integer.parseInt(target.address().replaceFirst(".*:", "")));
    this.loss = loss;
    thread.start();
  }

  public String address() {
    return "127.0.0.1:" + front.socket().getLocalPort();
  }

  @Override
  public void close() throws IOException, InterruptedException {
    thread.interrupt();
    thread.join();
    for (SelectionKey key : selector.keys()) {
      key.channel().close();
    }
    selector.close();
  }

  private DatagramChannel open(SocketAddress agent) throws IOException {
    DatagramChannel channel =
        DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, agent);
    return channel;
  }

  private void relay() {
    ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    try {
      while (!thread.isInterrupted()) {
        selector.select();
        for (SelectionKey key : List.copyOf(selector.selectedKeys())) {
          SocketAddress from = ((DatagramChannel) key.channel()).receive(buffer.clear());
          if (from != null) {
            pass(
                from,
                (SocketAddress) key.attachment(),
                Arrays.copyOf(buffer.array(), buffer.position()));
          }
        }
        selector.selectedKeys().clear();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void pass(SocketAddress from, SocketAddress agent, byte[] bytes) throws IOException {
    if (agent == null && !backs.containsKey(from)) {
      backs.put(from, open(from));
    }
    if (random.nextDouble() < loss) {
      lost.incrementAndGet();
      return;
    }
    Passed passed =
        agent == null
            ? new Passed(backs.get(from), checker, bytes)
            : new Passed(front, agent, bytes);
    passed.send(bytes);
    List<Passed> kept = agent == null ? toChecker : toAgents;
    if (kept.size() < MAX_KEPT) {
      kept.add(passed);
    }
  }
}
