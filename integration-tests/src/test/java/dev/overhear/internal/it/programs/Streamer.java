package dev.overhear.internal.it.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBufAllocator;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Sends scripted lines in each style of TCP or UDP, and prints what arrives. */
public final class Streamer {
  public static final List<String> UDP_STYLES =
      List.of(
          "socket",
          "socket-connected",
          "channel",
          "channel-connected",
          "netty-nio",
          "netty-epoll",
          "netty-epoll-connected");

  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private Streamer() {}

  /**
   * {@code receive} prints its port, and then a line for each connection or sender. {@code tcp|udp
   * STYLES PORT WRITE...} sends, with a comma for a line feed. The write "pause" waits for stdin,
   * and "flood" is 20 MB.
   */
  public static void main(String[] arguments) throws Exception {
    if (arguments[0].equals("receive")) {
      receive();
      return;
    }
    InetSocketAddress target = new InetSocketAddress(LOOPBACK, Integer.parseInt(arguments[2]));
    List<String> writes = List.of(arguments).subList(3, arguments.length);
    int styles = 0;
    if (arguments[0].equals("tcp")) {
      for (Link.Style style : Matrix.styles(arguments[1]).values()) {
        try (Link link = style.connect(target)) {
          play(writes, link::write);
          styles++;
        }
      }
    } else {
      for (String style : UDP_STYLES.stream().filter(name -> name.matches(arguments[1])).toList()) {
        try (Packets socket =
            Packets.open(style, new InetSocketAddress(LOOPBACK, 0), target, 100)) {
          play(writes, bytes -> socket.send(new Packets.Packet(bytes, target)));
          styles++;
        }
      }
    }
    System.out.println("written in " + styles + " styles");
    // Leak detection reports at the first allocation after a collection.
    System.gc();
    ByteBufAllocator.DEFAULT.directBuffer().release();
  }

  private interface Sink {
    void write(byte[] bytes) throws Exception;
  }

  private static void play(List<String> writes, Sink sink) throws Exception {
    for (String write : writes) {
      if (write.equals("pause")) {
        System.out.println("paused");
        System.in.read();
      } else {
        sink.write(
            (write.equals("flood") ? ("x".repeat(9_999) + ",").repeat(2_000) : write)
                .replace(',', '\n')
                .getBytes(UTF_8));
      }
    }
  }

  private static void receive() throws Exception {
    ServerSocket server = new ServerSocket(0, 0, LOOPBACK);
    DatagramSocket udp = new DatagramSocket(0, LOOPBACK);
    System.out.println("ports " + server.getLocalPort() + " " + udp.getLocalPort());
    Threads.start(() -> receive(udp));
    while (true) {
      Socket socket = server.accept();
      Threads.start(
          () -> {
            try (socket) {
              String all = new String(socket.getInputStream().readAllBytes(), UTF_8);
              System.out.println(
                  "got "
                      + (all.length() > 1_000 ? all.length() + " bytes" : all.replace('\n', ',')));
            }
          });
    }
  }

  private static void receive(DatagramSocket udp) throws IOException {
    Map<Integer, StringBuilder> bySender = new HashMap<>();
    while (true) {
      DatagramPacket packet = new DatagramPacket(new byte[100], 100);
      udp.receive(packet);
      String text = new String(packet.getData(), 0, packet.getLength(), UTF_8);
      bySender
          .computeIfAbsent(packet.getPort(), port -> new StringBuilder())
          .append(text)
          .append(',');
      if (text.startsWith("slow")) {
        System.out.println("got " + bySender.remove(packet.getPort()));
      }
    }
  }
}
