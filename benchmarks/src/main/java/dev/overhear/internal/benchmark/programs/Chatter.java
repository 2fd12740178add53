package dev.overhear.internal.benchmark.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.ThreadMXBean;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;

/**
 * Both ends of one connection. For each line on stdin it works for that many milliseconds, and
 * prints how many exchanges it made and in how many nanoseconds.
 */
public final class Chatter {
  private static final int LINE_BYTES = 64;
  private static final int BULK_BYTES = 64 * 1024;
  private static final long PACE_NS = 80_000;
  private static final int BAD_EVERY = 250;

  private final String mode;
  private final SocketChannel client;
  private final byte[] ping;
  private final ByteBuffer out;
  private final ByteBuffer in = ByteBuffer.allocateDirect(LINE_BYTES);

  private Chatter(String mode, SocketChannel client) {
    this.mode = mode;
    this.client = client;
    ping = mode.equals("bulk") ? new byte[BULK_BYTES] : line("ping", 0);
    out = ByteBuffer.allocateDirect(ping.length).put(ping);
  }

  /**
   * The mode is "ping-pong", "bulk", "paced" for 12,500 exchanges a second of which some are bad,
   * or "once".
   */
  public static void main(String[] arguments) throws IOException {
    ServerSocketChannel listener =
        ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    Chatter traffic =
        new Chatter(
            arguments[0],
            SocketChannel.open(listener.getLocalAddress())
                .setOption(StandardSocketOptions.TCP_NODELAY, true));
    SocketChannel server = listener.accept().setOption(StandardSocketOptions.TCP_NODELAY, true);
    Thread peer =
        new Thread() {
          @Override
          public void run() {
            traffic.serve(server);
          }
        };
    peer.start();
    if (arguments[0].equals("once")) {
      traffic.work(0);
    }
    BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = commands.readLine(); line != null; line = commands.readLine()) {
      if (line.equals("heap")) {
        System.out.println(heap(peer));
      } else {
        traffic.work(TimeUnit.MILLISECONDS.toNanos(Long.parseLong(line)));
      }
    }
    traffic.client.close();
  }

  @SuppressWarnings(
      "UnnecessaryStringBuilder") // Linking a concatenation would blur the start-up time.
  private void work(long spanNs) throws IOException {

    long startNs = System.nanoTime();
    long count = 0;
    do {
      if (mode.equals("paced")) {
        LockSupport.parkNanos(startNs + count * PACE_NS - System.nanoTime());
        out.clear().put(count % BAD_EVERY == 0 ? line("bad", System.nanoTime()) : ping);
      }
      client.write(out.clear());
      for (in.clear(); !mode.equals("bulk") && in.hasRemaining(); ) {
        client.read(in);
      }
      count++;
    } while (System.nanoTime() - startNs < spanNs);
    System.out.println(
        new StringBuilder().append(count).append(' ').append(System.nanoTime() - startNs));
  }

  /**
   * The bytes that its own two threads have allocated, those that all threads have, and those that
   * are live.
   */
  private static String heap(Thread peer) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long own =
        threads.getCurrentThreadAllocatedBytes() + threads.getThreadAllocatedBytes(peer.getId());
    long all = LongStream.of(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
    ManagementFactory.getMemoryMXBean().gc();
    return own
        + " "
        + all
        + " "
        + ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private void serve(SocketChannel server) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(out.capacity());
    ByteBuffer pong = ByteBuffer.allocateDirect(LINE_BYTES).put(line("pong", 0));
    try {
      while (server.read(buffer) >= 0) {
        if (mode.equals("bulk")) {
          buffer.clear();
        } else if (!buffer.hasRemaining()) {
          buffer.clear();
          server.write(pong.clear());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] line(String type, long id) {
    StringBuilder text =
        new StringBuilder("{\"type\":\"")
            .append(type)
            .append("\",\"id\":")
            .append(id)
            .append(",\"pad\":\"");
    return text.append("x".repeat(LINE_BYTES - text.length() - 3))
        .append("\"}\n")
        .toString()
        .getBytes(UTF_8);
  }
}
