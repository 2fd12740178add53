package dev.overhear.internal.checker.server;

import dev.overhear.internal.checker.text.Durations;
import dev.overhear.internal.checker.text.InputException;
import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.link.CheckerLink;
import dev.overhear.internal.protocol.link.Envelope;
import dev.overhear.internal.protocol.link.ReliableStream;
import dev.overhear.internal.protocol.link.SharedKey;
import dev.overhear.internal.protocol.message.ToAgent;
import dev.overhear.internal.protocol.message.ToChecker;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.List;

/** A stream to a running checker, for one thread. */
public final class Uplink implements AutoCloseable {
  private static final long PATIENCE_US = 10_000_000;
  private static final long POLL_MILLIS = 20;

  private final InetSocketAddress address;
  private final CheckerLink link;
  private final DatagramChannel channel;
  private final Selector selector;
  private final ByteBuffer datagram = ByteBuffer.allocate(Envelope.MAX_BYTES);

  public Uplink(InetSocketAddress address, SharedKey key) throws IOException {
    this.address = address;
    link = new CheckerLink(key, address.getAddress().isLoopbackAddress());
    selector = Selector.open();
    channel = DatagramChannel.open();
    try {
      channel.connect(address).configureBlocking(false).register(selector, SelectionKey.OP_READ);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Has a checker carry out a command, and returns its lines for the user. */
  public static List<String> command(
      InetSocketAddress address, SharedKey key, ToChecker.Command command) {
    try (Uplink uplink = new Uplink(address, key)) {
      if (!(uplink.call(command) instanceof ToAgent.Outcome outcome)) {
        throw new IOException("its answer makes no sense");
      } else if (!outcome.done()) {
        throw new InputException(String.join("\n", outcome.lines()));
      }
      return outcome.lines();
    } catch (IOException e) {
      throw new InputException(
          "cannot reach the checker at " + Words.address(address) + ": " + e.getMessage(), e);
    }
  }

  /** Sends the first message, and waits for its answer. */
  public ToAgent call(ToChecker first) throws IOException {
    return ToAgent.read(call(first.encode()));
  }

  /** Ends the wait of {@link #exchange}, from any thread. */
  void wake() {
    selector.wakeup();
  }

  ByteBuffer call(ByteBuffer first) throws IOException {
    long deadlineUs = HubHandler.monotonicUs() + PATIENCE_US;
    for (boolean sent = false; HubHandler.monotonicUs() < deadlineUs; ) {
      if (!link.isAnswered()) {
        link.stream().ping();
      } else if (!sent) {
        link.stream().send(first);
        sent = true;
      }
      exchange(POLL_MILLIS);
      ByteBuffer answer = link.stream().nextMessage();
      if (answer != null) {
        ByteBuffer message = ByteBuffer.allocate(answer.remaining()).put(answer).flip();
        exchange(0);
        return message;
      }
    }
    throw new IOException("no answer in " + Durations.format(PATIENCE_US));
  }

  public ReliableStream stream() {
    return link.stream();
  }

  /** Sends what is due, waits a while for datagrams, and returns whether the checker was heard. */
  public boolean exchange(long waitMillis) throws IOException {
    boolean heard = false;
    try {
      for (ByteBuffer next = link.poll(HubHandler.monotonicUs());
          next != null;
          next = link.poll(HubHandler.monotonicUs())) {
        channel.write(next);
      }
      if (waitMillis > 0 && selector.select(waitMillis) > 0) {
        selector.selectedKeys().clear();
      }
      while (channel.read(datagram.clear()) > 0) {
        heard |= link.receive(datagram.flip(), HubHandler.monotonicUs());
      }
    } catch (PortUnreachableException e) {
      throw new IOException("nothing listens at " + Words.address(address), e);
    }
    if (link.trouble() != null) {
      throw new IOException(link.trouble());
    }
    return heard;
  }

  @Override
  public void close() throws IOException {
    selector.close();
    channel.close();
  }
}
