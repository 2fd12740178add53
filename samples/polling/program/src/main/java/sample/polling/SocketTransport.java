package sample.polling;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import sample.shared.Message;

/** Blocking sockets, with a thread for each. */
final class SocketTransport implements Transport {
  private interface Task {
    void run() throws IOException;
  }

  @Override
  public int listen(int port, Listener listener) throws IOException {
    ServerSocket server = new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    inBackground(
        () -> {
          while (true) {
            serve(server.accept(), listener);
          }
        });
    return server.getLocalPort();
  }

  @Override
  public void connect(int port, Listener listener) throws IOException {
    serve(new Socket(InetAddress.getLoopbackAddress(), port), listener);
  }

  private static void serve(Socket socket, Listener listener) throws IOException {
    socket.setTcpNoDelay(true);
    PrintWriter out = new PrintWriter(socket.getOutputStream(), true, UTF_8);
    Peer peer = message -> out.println(message.json());
    inBackground(
        () -> {
          // The socket stays open until the JVM exits: the end of its input is no reason to stop
          // sending.
          BufferedReader in =
              new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
          try {
            listener.connected(peer);
            for (String line = in.readLine(); line != null; line = in.readLine()) {
              listener.received(peer, new Message(line));
            }
          } finally {
            listener.closed();
          }
        });
  }

  private static void inBackground(Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (IOException e) {
                System.err.println("a connection failed: " + e.getMessage());
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
