package dev.overhear.internal.it.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;

/** Sends itself a datagram before and after a change to one of the sockets, and prints both. */
public final class Rebinding {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
  private static final int ROOM = 100;

  private Rebinding() {}

  public static void main(String[] arguments) throws Exception {
    DatagramChannel receiver = sharing(ANY_PORT);
    InetSocketAddress target = (InetSocketAddress) receiver.getLocalAddress();
    String style = arguments[0].startsWith("netty") ? "netty-epoll-connected" : "channel";
    Packets sender = Packets.open(style, ANY_PORT, target, ROOM);
    pass("before", sender, receiver);
    switch (arguments[0]) {
      case "failed-connect" -> failToConnect(receiver);
      case "disconnect" ->
          receiver.connect(new InetSocketAddress("127.0.0.1", sender.port())).disconnect();
      case "shared-port" -> {
        DatagramChannel first = receiver;
        receiver = sharing(target);
        first.close();
      }
      default -> ((Packets.OfNetty) sender).reconnect(target);
    }
    pass("after", sender, receiver);
  }

  private static DatagramChannel sharing(InetSocketAddress local) throws IOException {
    return DatagramChannel.open(StandardProtocolFamily.INET)
        .setOption(StandardSocketOptions.SO_REUSEPORT, true)
        .bind(local);
  }

  // Loopback's broadcast address is refused to a socket that has not asked to broadcast.
  private static void failToConnect(DatagramChannel channel) throws IOException {
    try {
      channel.connect(new InetSocketAddress("127.255.255.255", 9));
    } catch (SocketException expected) {
      return;
    }
    throw new IOException("the connect succeeded");
  }

  private static void pass(String text, Packets sender, DatagramChannel receiver) throws Exception {
    InetSocketAddress target = (InetSocketAddress) receiver.getLocalAddress();
    sender.send(new Packets.Packet(text.getBytes(UTF_8), target));
    System.out.println(new String(new Packets.OfChannel(receiver, ROOM).receive().bytes(), UTF_8));
  }
}
