package dev.overhear.internal.agent.transport;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Proves that the hooks fire, by using a connection to itself on loopback. Weaving alone is no
 * proof: another agent may undo it, and a new JDK may take another path.
 */
final class HookProbe {
  private final List<String> dead = new ArrayList<>();
  private volatile @Nullable Thread prober;
  private boolean fired;

  /**
   * Hooks call this first. It returns true on the probing thread, whose sockets they leave alone.
   */
  boolean fire() {
    boolean probing = Thread.currentThread().equals(prober);
    if (probing) {
      fired = true;
    }
    return probing;
  }

  List<String> findDeadHooks() {
    prober = Thread.currentThread();
    try (ServerSocketChannel server = ServerSocketChannel.open();
        SocketChannel client = SocketChannel.open()) {
      server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1);
      expect("listen");
      client.connect(server.getLocalAddress());
      expect("connect");
      try (SocketChannel accepted = server.accept()) {
        expect("accept");
        exchange(client, accepted);
      }
      expect("close");
    } catch (IOException e) {
      dead.add("on loopback (" + e.getMessage() + ")");
    } finally {
      prober = null;
    }
    return dead;
  }

  private void exchange(SocketChannel client, SocketChannel accepted) throws IOException {
    // Whatever else may have reached the port first, nothing here waits for it.
    accepted.configureBlocking(false);
    client.write(ByteBuffer.allocate(1));
    expect("write");
    client.write(new ByteBuffer[] {ByteBuffer.allocate(1)});
    expect("writev");
    accepted.read(ByteBuffer.allocate(1));
    expect("read");
    accepted.read(new ByteBuffer[] {ByteBuffer.allocate(1)});
    expect("readv");
  }

  private void expect(String hook) {
    if (!fired) {
      dead.add(hook);
    }
    fired = false;
  }
}
