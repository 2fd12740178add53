package dev.overhear.internal.it.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Does what its arguments say, one step after the other, and prints what it sees. */
public final class Talker {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final BufferedReader stdin = new BufferedReader(new InputStreamReader(System.in, UTF_8));
  private ServerSocket server;
  private Socket socket;

  private Talker() {}

  /** Each argument is a verb, or {@code verb:operand}. */
  public static void main(String[] steps) throws Exception {
    Talker talker = new Talker();
    for (String step : steps) {
      String[] words = step.split(":", 2);
      talker.perform(words[0], words[words.length - 1]);
    }
  }

  private void perform(String verb, String operand) throws Exception {
    switch (verb) {
      case "listen" -> listen(operand.equals(verb) ? 0 : Integer.parseInt(operand));
      case "accept" -> socket = server.accept();
      case "connect" ->
          socket =
              new Socket(
                  LOOPBACK,
                  operand.equals(verb) ? server.getLocalPort() : Integer.parseInt(operand));
      case "pounce" -> pounce(Integer.parseInt(operand));
      case "say" -> socket.getOutputStream().write((operand + "\n").getBytes(UTF_8));
      case "hex" -> socket.getOutputStream().write(HexFormat.of().parseHex(operand));
      case "flood" -> flood(Integer.parseInt(operand));
      case "hear" -> System.out.println("heard " + line());
      case "dump" ->
          System.out.println(
              "got " + HexFormat.of().formatHex(socket.getInputStream().readAllBytes()));
      case "drain" ->
          System.out.println(
              "drained " + socket.getInputStream().transferTo(OutputStream.nullOutputStream()));
      case "connect-from" -> connectFrom(operand.split(":"));
      case "reset" -> reset();
      case "close" -> socket.close();
      case "datagram" -> sendDatagram(operand.split(":", 2));
      case "hear-datagram" -> hearDatagram();
      case "udp" -> datagrams(operand);
      case "knock" -> knock(Integer.parseInt(operand));
      case "answer" -> answer(Integer.parseInt(operand));
      case "print" -> System.out.println(operand);
      case "pause" -> stdin.readLine();
      case "sleep" -> Thread.sleep(Long.parseLong(operand));
      case "halt" -> Runtime.getRuntime().halt(0);
      case "at-exit" -> Runtime.getRuntime().addShutdownHook(new Thread(() -> sayLate(operand)));
      default -> throw new IllegalArgumentException(verb);
    }
  }

  private static void sendDatagram(String[] portAndText) throws IOException {
    try (DatagramSocket own = new DatagramSocket()) {
      byte[] text = portAndText[1].getBytes(UTF_8);
      own.send(new DatagramPacket(text, text.length, LOOPBACK, Integer.parseInt(portAndText[0])));
    }
  }

  private static void hearDatagram() throws IOException {
    try (DatagramSocket own = new DatagramSocket(0, LOOPBACK)) {
      System.out.println("datagrams at " + own.getLocalPort());
      own.receive(new DatagramPacket(new byte[100], 100));
    }
  }

  /** Sends numbered datagrams until one is answered. */
  private static void knock(int port) throws IOException {
    try (DatagramSocket own = new DatagramSocket(0, LOOPBACK)) {
      own.setSoTimeout(2);
      System.out.println("waiting");
      for (int number = 0; number < 30_000; number++) {
        byte[] text = ("knock " + number).getBytes(UTF_8);
        own.send(new DatagramPacket(text, text.length, LOOPBACK, port));
        try {
          own.receive(new DatagramPacket(new byte[100], 100));
          return;
        } catch (SocketTimeoutException unanswered) {
          continue;
        }
      }
    }
    throw new IOException("nothing answered");
  }

  private static void answer(int port) throws IOException {
    try (DatagramSocket own = new DatagramSocket(port, LOOPBACK)) {
      DatagramPacket packet = new DatagramPacket(new byte[100], 100);
      own.receive(packet);
      own.send(packet);
    }
  }

  private void listen(int port) throws IOException {
    server = new ServerSocket(port, 0, LOOPBACK);
    System.out.println("port " + server.getLocalPort());
  }

  private void connectFrom(String[] ports) throws IOException {
    socket = new Socket(LOOPBACK, Integer.parseInt(ports[1]), LOOPBACK, Integer.parseInt(ports[0]));
  }

  private void reset() throws IOException {
    socket.setSoLinger(true, 0);
    socket.close();
  }

  /** Connects the moment that something listens. */
  private void pounce(int port) throws IOException {
    System.out.println("waiting");
    for (long deadlineNs = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        System.nanoTime() < deadlineNs; ) {
      try {
        socket = new Socket(LOOPBACK, port);
        // With nothing listening, a socket can meet itself.
        if (socket.getLocalPort() != port) {
          return;
        }
        socket.setSoLinger(true, 0);
        socket.close();
      } catch (ConnectException e) {
        LockSupport.parkNanos(50_000);
      }
    }
    throw new IOException("nothing listened");
  }

  /**
   * With no port, binds one and echoes for ever. With one, sends a line there and prints the echo.
   */
  private void datagrams(String port) throws IOException {
    DatagramSocket udp = new DatagramSocket(0, LOOPBACK);
    DatagramPacket packet = new DatagramPacket(new byte[100], 100);
    if (!port.equals("udp")) {
      udp.send(new DatagramPacket("ping".getBytes(UTF_8), 4, LOOPBACK, Integer.parseInt(port)));
      udp.receive(packet);
      System.out.println("echo " + new String(packet.getData(), 0, packet.getLength(), UTF_8));
      return;
    }
    System.out.println("port " + udp.getLocalPort());
    while (true) {
      packet.setLength(100);
      udp.receive(packet);
      udp.send(packet);
    }
  }

  private void flood(int lines) throws IOException {
    OutputStream out = new BufferedOutputStream(socket.getOutputStream());
    byte[] line = ("x".repeat(99) + "\n").getBytes(UTF_8);
    for (int i = 0; i < lines; i++) {
      out.write(line);
    }
    out.flush();
  }

  private String line() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = socket.getInputStream().read();
        next >= 0 && next != '\n';
        next = socket.getInputStream().read()) {
      line.write(next);
    }
    return line.toString(UTF_8);
  }

  private void sayLate(String line) {
    try {
      Thread.sleep(300);
      perform("say", line);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
