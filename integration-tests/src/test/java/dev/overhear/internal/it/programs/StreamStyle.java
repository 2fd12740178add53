package dev.overhear.internal.it.programs;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Arrays;

/** Input and output streams, of a plain socket or of a channel's adaptor. */
record StreamStyle(boolean adaptor, Reading reading) implements Link.Style {
  enum Reading {
    BULK,
    TIMED,
    /** Reads and writes the first bytes one at a time. */
    BYTEWISE,
    /** Spins until available() shows what is coming, and checks that it never shows more. */
    POLLING
  }

  @Override
  public Link.Listener listen(InetAddress address) throws IOException {
    ServerSocket server = adaptor ? ServerSocketChannel.open().socket() : new ServerSocket();
    server.bind(new InetSocketAddress(address, 0));
    return new Link.Listener(server.getLocalPort(), () -> new StreamLink(server.accept(), reading));
  }

  @Override
  public Link connect(InetSocketAddress address) throws IOException {
    Socket socket = adaptor ? SocketChannel.open().socket() : new Socket();
    socket.connect(address, reading == Reading.TIMED ? 60_000 : 0);
    return new StreamLink(socket, reading);
  }

  private static final class StreamLink implements Link {
    private static final int SINGLE_BYTES = 40;

    private final Socket socket;
    private final Reading reading;
    private final byte[] buffer = new byte[20_000];
    private int reads;

    StreamLink(Socket socket, Reading reading) throws IOException {
      this.socket = socket;
      this.reading = reading;
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(reading == Reading.TIMED ? 60_000 : 0);
    }

    @Override
    public void write(byte[] bytes) throws IOException {
      int single = reading == Reading.BYTEWISE ? Math.min(bytes.length, SINGLE_BYTES) : 0;
      for (int i = 0; i < single; i++) {
        socket.getOutputStream().write(bytes[i]);
      }
      socket.getOutputStream().write(bytes, single, bytes.length - single);
    }

    @Override
    public byte[] read(int coming) throws IOException {
      InputStream in = socket.getInputStream();
      int length = reading == Reading.BYTEWISE && reads++ < SINGLE_BYTES ? 1 : buffer.length;
      while (reading == Reading.POLLING && in.available() < Math.min(coming, 64)) {
        Thread.yield();
      }
      int promised = reading == Reading.POLLING ? in.available() : 0;
      int count = in.read(buffer, 0, length);
      if (promised > coming || Math.max(count, 0) < Math.min(promised, length)) {
        throw new IOException(
            "available() said "
                + promised
                + " with "
                + coming
                + " to come, and read() gave "
                + count);
      }
      return count < 0 ? null : Arrays.copyOf(buffer, count);
    }

    @Override
    public void shutdownOutput() throws IOException {
      socket.shutdownOutput();
    }

    @Override
    public void close() throws IOException {
      socket.close();
    }
  }
}
