package dev.overhear.internal.it.programs;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;

/** A connection, driven in one of the ways that Java programs do. */
interface Link extends Closeable {
  /** Hands out the connections that reach a port. */
  record Listener(int port, Callable<Link> accept) {}

  /** One way to use TCP. */
  interface Style {
    Listener listen(InetAddress address) throws Exception;

    Link connect(InetSocketAddress address) throws Exception;
  }

  void write(byte[] bytes) throws Exception;

  /**
   * Returns some bytes, or null at the end of the stream. At least the given number is on its way.
   */
  byte[] read(int coming) throws Exception;

  void shutdownOutput() throws Exception;

  default byte[] readExactly(int length) throws Exception {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    while (all.size() < length) {
      all.write(requireNonNull(read(length - all.size()), "the stream ended early"));
    }
    return all.toByteArray();
  }

  static byte[] bytesOf(ByteBuffer filled) {
    byte[] bytes = new byte[filled.flip().remaining()];
    filled.get(bytes);
    return bytes;
  }

  static Path fileWith(byte[] bytes) throws IOException {
    return Files.write(Files.createTempFile("payload", ""), bytes);
  }
}
