package dev.overhear.internal.it.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** A TCP proxy for one connection, which passes each byte on by itself. */
public final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();

  public Relay() throws IOException {}

  public int port() {
    return listener.getLocalPort();
  }

  public void forwardTo(int port) {
    threads.submit(
        () -> {
          try (Socket client = listener.accept();
              Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
            Future<?> back = threads.submit(() -> trickle(server, client));
            trickle(client, server);
            return back.get();
          }
        });
  }

  @Override
  public void close() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  private static Void trickle(Socket from, Socket to) throws IOException, InterruptedException {
    to.setTcpNoDelay(true);
    for (int next = from.getInputStream().read(); next >= 0; next = from.getInputStream().read()) {
      to.getOutputStream().write(next);
      Thread.sleep(1);
    }
    to.shutdownOutput();
    return null;
  }
}
