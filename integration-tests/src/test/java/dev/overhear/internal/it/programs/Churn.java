package dev.overhear.internal.it.programs;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.management.ObjectName;

/** Opens and closes many connections to itself, and prints what the JVM holds before and after. */
public final class Churn {
  private static final int THREADS = 8;

  private Churn() {}

  /** Takes how many short connections to make, and how many to hold open at once. */
  public static void main(String[] arguments) throws Exception {
    ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    int atOnce = Integer.parseInt(arguments[1]);
    churn(2_000);
    holdOpen(server, atOnce);
    System.out.println("before " + holdings());
    churn(Integer.parseInt(arguments[0]));
    holdOpen(server, atOnce);
    System.out.println("after " + holdings());
  }

  private static void churn(int connections) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    Callable<Object> share =
        () -> {
          try (ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
            for (int i = 0; i < connections / THREADS; i++) {
              closeAll(talk(server));
            }
          }
          return null;
        };
    for (Future<Object> done : pool.invokeAll(Collections.nCopies(THREADS, share))) {
      done.get();
    }
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.MINUTES);
  }

  private static void holdOpen(ServerSocket server, int connections) throws IOException {
    List<Socket> open = new ArrayList<>();
    for (int i = 0; i < connections; i++) {
      open.addAll(talk(server));
    }
    closeAll(open);
  }

  private static List<Socket> talk(ServerSocket server) throws IOException {
    Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
    Socket accepted = server.accept();
    client.getOutputStream().write('\n');
    if (accepted.getInputStream().read() != '\n') {
      throw new IOException("another byte arrived");
    }
    return List.of(client, accepted);
  }

  // With a reset, so that no port is left in TIME_WAIT.
  private static void closeAll(List<Socket> sockets) throws IOException {
    for (Socket socket : sockets) {
      socket.setSoLinger(true, 0);
      socket.close();
    }
  }

  /** The KiB of heap, the KiB of native memory that Java code took, threads, and descriptors. */
  private static String holdings() throws Exception {
    // The second collection takes what the cleaners have let go after the first.
    System.gc();
    Thread.sleep(500);
    System.gc();
    Object summary =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "vmNativeMemory",
                new Object[] {new String[] {"summary"}},
                new String[] {String[].class.getName()});
    long heapKib =
        ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getCollectionUsage() != null)
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .sum()
            / 1024;
    String nativeKib = summary.toString().replaceFirst("(?s).*Other \\(reserved=(\\d+)KB.*", "$1");
    return heapKib
        + " "
        + nativeKib
        + " "
        + Thread.getAllStackTraces().size()
        + " "
        + new File("/dev/fd").list().length;
  }
}
