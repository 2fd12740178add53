package dev.overhear.internal.it.harness;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Loopback ports that are free now, for tests that must know one before anything listens, or that
 * listen on one twice. They lie below the ephemeral range and the samples' own, so nothing takes
 * one meanwhile.
 */
public final class Ports {
  private static final int FIRST = 10_000;
  private static final int COUNT = 10_000;
  private static final AtomicInteger NEXT = new AtomicInteger(new Random().nextInt(COUNT));

  private interface Binder {
    Closeable bind(int port) throws IOException;
  }

  private Ports() {}

  public static int free() throws IOException {
    return next(port -> new ServerSocket(port, 1, InetAddress.getLoopbackAddress()));
  }

  public static int freeUdp() throws IOException {
    return next(port -> new DatagramSocket(port, InetAddress.getLoopbackAddress()));
  }

  private static int next(Binder binder) throws IOException {
    for (int tries = 1; ; tries++) {
      int port = FIRST + NEXT.getAndIncrement() % COUNT;
      try {
        binder.bind(port).close();
        return port;
      } catch (BindException taken) {
        if (tries == COUNT) {
          throw taken;
        }
      }
    }
  }
}
