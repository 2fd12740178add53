package dev.overhear.internal.it.programs;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/**
 * The corners of TCP, and protocols on top of it. It is called as {@link Matrix} is, with a key
 * store in place of the styles. What the client prints depends on nothing but how sockets behave.
 */
public final class Edges {
  interface Server {
    void serve(Socket client) throws Exception;
  }

  interface Client {
    Object call(InetSocketAddress server) throws Exception;
  }

  private static final int LARGE = 3_000_000;
  private static final byte[] URGENT = {0, (byte) 0xf5, (byte) 0xf7, (byte) 0xff};
  private static final Map<String, Callable<Integer>> SERVERS = new LinkedHashMap<>();
  private static final Map<String, Client> CLIENTS = new LinkedHashMap<>();
  private static InetAddress address;

  private Edges() {}

  public static void main(String[] arguments) throws Exception {
    address = InetAddress.getByName(arguments[2]);
    defineWaits();
    defineEndings();
    Protocols.define(
        arguments[1], address, (name, server) -> SERVERS.put(name, server), CLIENTS::put);
    if (arguments[0].equals("server")) {
      StringJoiner ports = new StringJoiner(",", "ports ", "");
      for (Map.Entry<String, Callable<Integer>> server : SERVERS.entrySet()) {
        ports.add(server.getKey() + "=" + server.getValue().call());
      }
      System.out.println(ports);
      System.in.read();
    } else {
      for (String server : arguments[3].split(",")) {
        InetSocketAddress target =
            new InetSocketAddress(address, Integer.parseInt(server.split("=")[1]));
        System.out.println(
            server.split("=")[0]
                + ": "
                + outcomeOf(() -> CLIENTS.get(server.split("=")[0]).call(target)));
      }
    }
    System.exit(0);
  }

  static int listen(ServerSocket listener, Server server) throws Exception {
    Threads.start(
        () -> {
          try (Socket client = listener.accept()) {
            server.serve(client);
          }
        });
    return listener.getLocalPort();
  }

  private static void defineWaits() {
    Server echo = client -> client.getInputStream().transferTo(client.getOutputStream());
    define(
        "timeout",
        echo,
        server -> {
          Socket socket = greeted(new Socket(), server);
          socket.setSoTimeout(50);
          Object timedOut = outcomeOf(socket.getInputStream()::read);
          socket.setSoTimeout(0);
          socket.getOutputStream().write(7);
          return timedOut + ", then " + socket.getInputStream().read();
        });
    define(
        "close-during-read",
        echo,
        server -> {
          Socket socket = greeted(new Socket(), server);
          return whileReading(socket, reader -> socket.close());
        });
    define(
        "interrupt",
        echo,
        server -> whileReading(greeted(SocketChannel.open().socket(), server), Thread::interrupt));
    define(
        "pending-interrupt",
        echo,
        server -> {
          Thread.currentThread().interrupt();
          greeted(new Socket(), server).close();
          return "still interrupted: " + Thread.interrupted();
        });
    define(
        "empty-calls",
        echo,
        server -> {
          SocketChannel channel = greeted(SocketChannel.open().socket(), server).getChannel();
          channel.configureBlocking(false);
          return List.of(
              channel.write(ByteBuffer.allocate(0)),
              channel.read(ByteBuffer.allocate(0)),
              channel.read(ByteBuffer.allocate(9)));
        });
  }

  private static void defineEndings() {
    define(
        "half-close",
        client ->
            client
                .getOutputStream()
                .write(new byte[LARGE + client.getInputStream().readAllBytes().length]),
        server -> {
          Socket socket = new Socket(server.getAddress(), server.getPort());
          socket.getOutputStream().write(new byte[5]);
          socket.shutdownOutput();
          return socket.getInputStream().readAllBytes().length
              + ", then "
              + outcomeOf(() -> writeOne(socket));
        });
    define(
        "close-unread",
        client -> client.getOutputStream().write(new byte[LARGE]),
        server ->
            new Socket(server.getAddress(), server.getPort())
                .getInputStream()
                .readAllBytes()
                .length);
    define(
        "reset",
        client -> {
          client.getOutputStream().write(client.getInputStream().read());
          client.getInputStream().read();
          client.setSoLinger(true, 0);
        },
        server -> {
          Socket socket = greeted(new Socket(), server);
          writeOne(socket);
          return outcomeOf(socket.getInputStream()::read)
              + ", then "
              + outcomeOf(() -> writeOne(socket));
        });
    for (boolean inline : List.of(true, false)) {
      define("urgent-inline-" + inline, client -> echoEach(client, inline), Edges::sendUrgently);
    }
  }

  private static void echoEach(Socket client, boolean inline) throws IOException {
    client.setOOBInline(inline);
    client.getOutputStream().write(1);
    for (int next = client.getInputStream().read();
        next >= 0;
        next = client.getInputStream().read()) {
      client.getOutputStream().write(next);
    }
  }

  /** Each urgent byte waits for the one before it to be passed, since the kernel keeps just one. */
  private static String sendUrgently(InetSocketAddress server) throws IOException {
    Socket socket = new Socket(server.getAddress(), server.getPort());
    List<Integer> echoed = new ArrayList<>(List.of(socket.getInputStream().read()));
    for (byte urgent : URGENT) {
      socket.sendUrgentData(urgent);
      writeOne(socket);
      do {
        echoed.add(socket.getInputStream().read());
      } while (echoed.get(echoed.size() - 1) != 1);
    }
    return echoed.toString();
  }

  private static void define(String name, Server server, Client client) {
    SERVERS.put(name, () -> listen(new ServerSocket(0, 0, address), quietly(server)));
    CLIENTS.put(name, client);
  }

  private static Server quietly(Server server) {
    return client ->
        outcomeOf(
            () -> {
              server.serve(client);
              return "done";
            });
  }

  /** Connects, and has a byte go there and back, so that both directions are under way. */
  private static Socket greeted(Socket socket, InetSocketAddress server) throws IOException {
    socket.connect(server);
    writeOne(socket);
    socket.getInputStream().read();
    return socket;
  }

  private static String writeOne(Socket socket) throws IOException {
    socket.getOutputStream().write(1);
    return "written";
  }

  private interface Disturbance {
    void of(Thread reader) throws IOException;
  }

  private static Object whileReading(Socket socket, Disturbance disturbance) throws Exception {
    FutureTask<Object> read = new FutureTask<>(() -> outcomeOf(socket.getInputStream()::read));
    Thread reader = new Thread(read);
    reader.start();
    while (Stream.of(reader.getStackTrace())
        .noneMatch(
            frame -> frame.isNativeMethod() && frame.getMethodName().matches("read0|poll"))) {
      Thread.sleep(1);
    }
    disturbance.of(reader);
    return read.get();
  }

  private static Object outcomeOf(Callable<?> call) {
    try {
      return call.call();
    } catch (Exception e) {
      return e.toString();
    }
  }
}
