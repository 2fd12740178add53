package dev.overhear.internal.agent.report;

import dev.overhear.internal.agent.node.Node;
import dev.overhear.internal.protocol.link.EndpointId;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.link.Opener;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.Sealer;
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
import org.jspecify.annotations.Nullable;

/** The stream to the checker, on a real UDP socket. */
final class CheckerSocket implements Closeable {
  private final SharedKey key;
  private final Sealer sealer;
  private final DatagramChannel channel;
  private final Selector selector;
  private final ReliableStream stream;
  private final ByteBuffer datagram = ByteBuffer.allocate(Envelope.MAX_BYTES);
  private final ByteBuffer body = ByteBuffer.allocate(Envelope.MAX_BYTES);
  private EndpointId checker = EndpointId.ANYONE;
  private @Nullable Opener opener;
  private @Nullable String trouble;

  CheckerSocket(InetSocketAddress address, SharedKey key) throws IOException {
    this.key = key;
    sealer = new Sealer(key);
    stream = new ReliableStream(address.getAddress().isLoopbackAddress());
    channel = DatagramChannel.open();
    selector = Selector.open();
    try {
      channel.connect(address).configureBlocking(false).register(selector, SelectionKey.OP_READ);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  EndpointId checker() {
    return checker;
  }

  ReliableStream stream() {
    return stream;
  }

  /** Whether the checker has answered a probe. Only then may messages be sent. */
  boolean isAnswered() {
    return opener != null;
  }

  /** Why the checker cannot be reached, if something has said so since it was last heard. */
  @Nullable String trouble() {
    return trouble;
  }

  /** Sends what is due, waits a while for datagrams, and returns whether the checker was heard. */
  boolean exchange(long waitMillis) throws IOException {
    try {
      send();
      if (waitMillis > 0) {
        selector.select(waitMillis);
        selector.selectedKeys().clear();
      }
      boolean heard = false;
      while (channel.read(datagram.clear()) > 0) {
        heard |= receive(datagram.flip());
      }
      return heard;
    } catch (PortUnreachableException e) {
      trouble = "nothing listens there; start 'overhear serve' first";
      return false;
    } catch (SocketException e) {
      trouble = e.getMessage();
      return false;
    }
  }

  /** Ends the wait of {@link #exchange}, from any thread. */
  void wake() {
    selector.wakeup();
  }

  @Override
  public void close() throws IOException {
    selector.close();
    channel.close();
  }

  private void send() throws IOException {
    for (ByteBuffer next = stream.poll(Node.monotonicUs());
        next != null;
        next = stream.poll(Node.monotonicUs())) {
      channel.write(sealer.seal(checker, next));
    }
  }

  private boolean receive(ByteBuffer in) {
    if (opener == null && Envelope.isRefusalOf(sealer.id(), in)) {
      trouble =
          Envelope.version(in) == Envelope.VERSION
              ? "it has another key; give both the same key-file"
              : "it speaks protocol "
                  + Envelope.version(in)
                  + ", and this agent "
                  + Envelope.VERSION;
      return false;
    }
    if (!Envelope.isEnvelope(in) || !Envelope.addressee(in).equals(sealer.id())) {
      return false;
    }
    EndpointId sender = Envelope.sender(in);
    Opener candidate = opener != null && sender.equals(checker) ? opener : new Opener(key, sender);
    if (!candidate.open(in, body)) {
      return false;
    } else if (opener != null && !sender.equals(checker)) {
      trouble = "another checker has taken its place";
      return false;
    }
    checker = sender;
    opener = candidate;
    trouble = null;
    stream.receive(body, Node.monotonicUs(), true);
    return true;
  }
}
