package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.link.CheckerLink;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.link.SharedKey;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;

/** Carries a link to the checker on a real UDP socket. */
final class CheckerSocket implements Closeable, Runnable {
  /** A stranger's flood must not keep the thread from its other work. */
  private static final int MAX_DATAGRAMS_PER_EXCHANGE = 256;

  private final CheckerLink link;
  private final DatagramChannel channel;
  private final Selector selector;
  private final ByteBuffer datagram = ByteBuffer.allocate(Envelope.MAX_BYTES);

  CheckerSocket(InetSocketAddress address, SharedKey key) throws IOException {
    link = new CheckerLink(key, address.getAddress().isLoopbackAddress());
    channel = DatagramChannel.open();
    selector = Selector.open();
    try {
      channel.connect(address).configureBlocking(false).register(selector, SelectionKey.OP_READ);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  CheckerLink link() {
    return link;
  }

  /** Sends what is due, waits a while for datagrams, and returns whether the checker was heard. */
  boolean exchange(long waitMillis) throws IOException {
    boolean heard = false;
    try {
      for (ByteBuffer next = link.poll(Node.monotonicUs());
          next != null;
          next = link.poll(Node.monotonicUs())) {
        channel.write(next);
      }
      if (waitMillis > 0 && selector.select(waitMillis) == 0) {
        return false;
      }
      selector.selectedKeys().clear();
      for (int i = 0; i < MAX_DATAGRAMS_PER_EXCHANGE && channel.read(datagram.clear()) > 0; i++) {
        heard |= link.receive(datagram.flip(), Node.monotonicUs());
      }
    } catch (PortUnreachableException e) {
      link.troubled("nothing listens there; start 'overhear serve' first");
    } catch (SocketException e) {
      link.troubled(String.valueOf(e.getMessage()));
    }
    return heard;
  }

  /** Ends the wait of {@link #exchange}, from any thread. */
  @Override
  public void run() {
    selector.wakeup();
  }

  @Override
  public void close() throws IOException {
    selector.close();
    channel.close();
  }
}
