package dev.overhear.internal.it.programs;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Calls methods with values that are awkward to read, and prints what they return. */
public final class Tapped extends TappedBase {
  enum Color {
    RED {
      @Override
      public String toString() {
        throw new AssertionError("the agent ran the host's code");
      }
    }
  }

  record Item(
      Color color, List<Integer> numbers, Optional<String> label, Map<String, byte[]> blobs) {}

  static final class Loop extends AbstractList<String> {
    private final Loop next = this;

    @Override
    public String get(int index) {
      throw new AssertionError("the agent ran the host's code");
    }

    @Override
    public int size() {
      throw new AssertionError("the agent ran the host's code");
    }
  }

  private Tapped() {}

  public static void main(String[] arguments) throws Exception {
    mix(0, 0, 0);
    try (ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
        Socket accepted = server.accept()) {
      System.out.println(mix(3, 1L << 40, 0.5));
      Tapped self = new Tapped();
      self.take(
          new Item(
              Color.RED,
              Collections.unmodifiableList(new ArrayList<>(List.of(1, 2))),
              Optional.of("a\"\né"),
              Map.of("k", new byte[] {1, -1})));
      self.take(new Loop());
      self.take((Object) null);
      self.take(7);
      Stream.of(arguments).forEach(length -> self.take("x".repeat(Integer.parseInt(length))));
      self.send(client.getOutputStream(), 5);
      System.out.println(self.receive(accepted.getInputStream()));
    }
  }

  // It has frames, wide locals and a handler, and overwrites its argument.
  private static double mix(int rounds, long wide, double fraction) {
    double sum = 0;
    while (rounds-- > 0) {
      long copy = wide;
      try {
        sum += copy / rounds;
      } catch (ArithmeticException e) {
        return sum + fraction;
      }
    }
    return sum;
  }

  private void take(Object value) {}

  private void take(int value) {}

  private void send(OutputStream out, int value) throws IOException {
    out.write(value);
  }

  private int receive(InputStream in) throws IOException {
    return in.read();
  }
}
