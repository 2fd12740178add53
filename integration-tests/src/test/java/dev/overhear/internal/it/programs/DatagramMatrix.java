package dev.overhear.internal.it.programs;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * Sends datagrams from every style of client to every style of echo server. It is called as {@link
 * Matrix} is.
 */
public final class DatagramMatrix {
  /** The longest datagram that has room for a stamp, over IPv4. */
  public static final int LONGEST_STAMPED = 65_483;

  private static final int LONGEST = 65_507;
  private static final List<String> SERVERS =
      List.of("socket", "multicast", "channel", "netty-nio", "netty-epoll", "netty-epoll-batched");
  private static final List<String> CONNECTED =
      List.of(
          "socket-connected", "channel-connected", "netty-nio-connected", "netty-epoll-connected");

  /** Each is a datagram's length, and the room for its echo. */
  private static final int[][] CASES = {
    {1, 1},
    {100, 100},
    {100, 10},
    {0, 10},
    {LONGEST_STAMPED, LONGEST},
    {LONGEST, LONGEST},
    {70_000, 10}
  };

  private DatagramMatrix() {}

  public static void main(String[] arguments) throws Exception {
    InetAddress address = InetAddress.getByName(arguments[2]);
    if (arguments[0].equals("server")) {
      StringJoiner ports = new StringJoiner(",", "ports ", "");
      for (String style : SERVERS.stream().filter(name -> name.matches(arguments[1])).toList()) {
        Packets server = Packets.open(style, new InetSocketAddress(address, 0), null, LONGEST);
        ports.add(style + "=" + server.port());
        Threads.start(() -> echo(server));
      }
      System.out.println(ports);
      System.in.read();
      return;
    }
    for (String server : arguments[3].split(",")) {
      InetSocketAddress target =
          new InetSocketAddress(address, Integer.parseInt(server.split("=")[1]));
      for (String style :
          Stream.concat(SERVERS.stream(), CONNECTED.stream())
              .filter(name -> name.matches(arguments[1]))
              .toList()) {
        for (int[] sizes : CASES) {
          // Netty and connected sockets do not send an empty datagram at all.
          if (sizes[0] > 0 || !(style + server).matches(".*(netty|connected).*")) {
            System.out.println(
                style
                    + " to "
                    + server.split("=")[0]
                    + ", "
                    + Arrays.toString(sizes)
                    + ": "
                    + call(style, target, sizes[0], sizes[1]));
          }
        }
      }
    }
  }

  private static void echo(Packets server) throws Exception {
    while (true) {
      server.send(server.receive());
    }
  }

  private static String call(String style, InetSocketAddress target, int length, int room) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    try (Packets client =
        Packets.open(style, new InetSocketAddress(target.getAddress(), 0), target, room)) {
      client.send(new Packets.Packet(bytes, target));
      Packets.Packet echo = client.receive();
      return echo.peer().getPort() == target.getPort()
              && Arrays.equals(echo.bytes(), Arrays.copyOf(bytes, Math.min(length, room)))
          ? "ok"
          : "other bytes";
    } catch (Exception e) {
      return length > LONGEST ? "refused with " + e.getClass().getName() : e.toString();
    }
  }
}
