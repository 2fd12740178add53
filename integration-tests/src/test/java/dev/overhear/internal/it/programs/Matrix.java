package dev.overhear.internal.it.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * Connects every style of client to every style of server, for each size. The server greets, the
 * client sends and half-closes, and the server echoes and closes.
 */
public final class Matrix {
  public static final List<Integer> SIZES = List.of(1, 5_000, 300_000);

  private static final int LINE_BYTES = 4_000;
  private static final byte[] GREETING = "hello\n".getBytes(UTF_8);
  private static final int ORDER_BYTES = 8;

  private Matrix() {}

  /**
   * {@code server STYLES ADDRESS} prints its ports. {@code client STYLES ADDRESS PORTS} prints a
   * line for each case.
   */
  public static void main(String[] arguments) throws Exception {
    if (arguments[0].equals("itself")) {
      callItself(arguments[1]);
      return;
    }
    Map<String, Link.Style> styles = styles(arguments[1]);
    InetAddress address = InetAddress.getByName(arguments[2]);
    if (arguments[0].equals("server")) {
      StringJoiner ports = new StringJoiner(",", "ports ", "");
      for (Map.Entry<String, Link.Style> style : styles.entrySet()) {
        Link.Listener listener = style.getValue().listen(address);
        ports.add(style.getKey() + "=" + listener.port());
        Threads.start(() -> serve(listener));
      }
      System.out.println(ports);
      System.in.read();
    } else {
      Threads.start(() -> callAll(styles, address, arguments[3])).get();
    }
  }

  /** Runs one case of one style within this process. */
  public static void callItself(String name) throws Exception {
    Link.Style style = styles(name).get(name);
    Link.Listener listener = style.listen(InetAddress.getLoopbackAddress());
    Threads.start(() -> serve(listener));
    System.out.println(
        call(
            style,
            new InetSocketAddress(InetAddress.getLoopbackAddress(), listener.port()),
            5_000));
  }

  /** The styles whose names match a regular expression. */
  static Map<String, Link.Style> styles(String wanted) {
    Map<String, Supplier<Link.Style>> all = new TreeMap<>();
    for (StreamStyle.Reading reading : StreamStyle.Reading.values()) {
      all.put("socket-" + reading, () -> new StreamStyle(false, reading));
    }
    all.put("adaptor-TIMED", () -> new StreamStyle(true, StreamStyle.Reading.TIMED));
    all.put("adaptor-POLLING", () -> new StreamStyle(true, StreamStyle.Reading.POLLING));
    for (ChannelStyle style : ChannelStyle.values()) {
      all.put("channel-" + style, () -> style);
    }
    all.put("async", AsyncStyle::new);
    all.put("netty-nio", () -> new NettyStyle(false, false));
    all.put("netty-epoll", () -> new NettyStyle(true, false));
    all.put("netty-epoll-file", () -> new NettyStyle(true, true));
    Map<String, Link.Style> styles = new TreeMap<>();
    all.forEach(
        (name, style) ->
            styles.compute(name, (key, none) -> name.matches(wanted) ? style.get() : null));
    return styles;
  }

  private static void serve(Link.Listener listener) throws Exception {
    while (true) {
      try (Link link = listener.accept().call()) {
        link.write(GREETING);
        int size = Integer.parseInt(new String(link.readExactly(ORDER_BYTES), UTF_8).strip());
        link.write(GREETING);
        byte[] payload = link.readExactly(size);
        link.write(link.read(0) == null ? payload : GREETING);
      }
    }
  }

  private static void callAll(Map<String, Link.Style> styles, InetAddress address, String ports) {
    for (String server : ports.split(",")) {
      InetSocketAddress target =
          new InetSocketAddress(address, Integer.parseInt(server.split("=")[1]));
      styles.forEach(
          (name, style) ->
              SIZES.forEach(
                  size ->
                      System.out.println(
                          name
                              + " to "
                              + server.split("=")[0]
                              + ", "
                              + size
                              + ": "
                              + call(style, target, size))));
    }
  }

  private static String call(Link.Style style, InetSocketAddress target, int size) {
    byte[] payload = new byte[size];
    Random random = new Random(size);
    for (int i = 0; i < size; i++) {
      payload[i] = (byte) ((size - 1 - i) % LINE_BYTES == 0 ? '\n' : 'a' + random.nextInt(26));
    }
    try (Link link = style.connect(target)) {
      boolean same = Arrays.equals(link.readExactly(GREETING.length), GREETING);
      link.write("%7d\n".formatted(size).getBytes(UTF_8));
      same &= Arrays.equals(link.readExactly(GREETING.length), GREETING);
      link.write(payload);
      link.shutdownOutput();
      same &= Arrays.equals(link.readExactly(size), payload);
      return same && link.read(0) == null ? "ok" : "other bytes";
    } catch (Exception e) {
      return e.toString();
    }
  }

  /** How many lines one case sends, in both directions. */
  public static int linesOf(int size) {
    return 3 + 2 * ((size + LINE_BYTES - 1) / LINE_BYTES);
  }
}
