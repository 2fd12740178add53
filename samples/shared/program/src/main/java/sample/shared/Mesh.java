package sample.shared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * A node's connections to all others, on loopback. It has no thread: bytes are read only while the
 * node asks for them.
 */
public final class Mesh {
  static final String DONE = "done";

  private static final int POLL_MILLIS = 20;

  private final String name;
  private final Selector selector = Selector.open();
  private final ServerSocketChannel server = ServerSocketChannel.open();
  private final Map<String, Integer> ports = new TreeMap<>();
  private final Map<String, SocketChannel> outgoing = new HashMap<>();
  private final Queue<Message> inbox = new ArrayDeque<>();
  private final CompletableFuture<?> dismissal;

  /** Tells the launcher its port on stdout, and learns the others' from stdin. */
  public Mesh(Arguments arguments) throws IOException {
    name = arguments.get("--name", "node");
    server
        .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
        .configureBlocking(false)
        .register(selector, SelectionKey.OP_ACCEPT);
    System.out.println("port " + server.socket().getLocalPort());
    BufferedReader launcher = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String entry : String.valueOf(launcher.readLine()).split(" ", -1)) {
      ports.put(
          entry.substring(0, entry.indexOf('=')),
          Integer.valueOf(entry.substring(entry.indexOf('=') + 1)));
    }
    dismissal = CompletableFuture.supplyAsync(() -> launcher.lines().count());
  }

  public String name() {
    return name;
  }

  /** The other nodes whose names start so. */
  public List<String> others(String prefix) {
    return ports.keySet().stream()
        .filter(other -> other.startsWith(prefix) && !other.equals(name))
        .toList();
  }

  /** Adds the field {@code from}. A message to a node that has gone is lost. */
  public void send(String to, Message message) {
    try {
      SocketChannel channel = outgoing.get(to);
      if (channel == null) {
        channel =
            SocketChannel.open(
                new InetSocketAddress(
                    InetAddress.getLoopbackAddress(), requireNonNull(ports.get(to))));
        outgoing.put(to, channel.setOption(StandardSocketOptions.TCP_NODELAY, true));
      }
      channel.write(UTF_8.encode(message.with("from", name).json() + "\n"));
    } catch (IOException e) {
      outgoing.remove(to);
    }
  }

  /** Waits a short while for a message. */
  public Optional<Message> receive() throws IOException {
    if (inbox.isEmpty() && selector.select(POLL_MILLIS) > 0) {
      for (SelectionKey key : selector.selectedKeys()) {
        if (key.isAcceptable()) {
          server
              .accept()
              .configureBlocking(false)
              .register(selector, SelectionKey.OP_READ, new ByteArrayOutputStream());
        } else {
          read((SocketChannel) key.channel(), (ByteArrayOutputStream) key.attachment());
        }
      }
      selector.selectedKeys().clear();
    }
    return Optional.ofNullable(inbox.poll());
  }

  /**
   * Tells the launcher that this node's own work is done, and goes on serving the others until all
   * are.
   */
  public void serveUntilAllAreDone(Consumer<Message> handler) throws IOException {
    System.out.println(DONE);
    while (!dismissal.isDone()) {
      receive().ifPresent(handler);
    }
  }

  private void read(SocketChannel channel, ByteArrayOutputStream line) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(8192);
    if (channel.read(bytes) < 0) {
      channel.close();
    }
    for (bytes.flip(); bytes.hasRemaining(); ) {
      byte next = bytes.get();
      if (next == '\n') {
        inbox.add(new Message(line.toString(UTF_8)));
        line.reset();
      } else {
        line.write(next);
      }
    }
  }
}
