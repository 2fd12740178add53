package dev.overhear.internal.agent.transport;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.agent.datagram.DatagramPort;
import dev.overhear.internal.agent.datagram.Peer;
import dev.overhear.internal.agent.host.Memory;
import dev.overhear.internal.agent.stream.Scratch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.overhear.DatagramHooks;
import org.jspecify.annotations.Nullable;

/**
 * Handles the UDP sockets of Netty's epoll transport. Each call is made again with the agent's own
 * buffer, so that Netty still builds its own results and exceptions.
 */
public final class NettyDatagrams implements DatagramHooks.NettyHandler {
  /** Netty returns 0 for a call that would block, where a port wants a status. */
  private static final int WOULD_BLOCK = -1;

  private final Lifecycle lifecycle;
  private final NettyCopies copies;
  private final ThreadLocal<Boolean> calling = new ThreadLocal<>();
  private final ClassValue<Members> members =
      new ClassValue<>() {
        @Override
        protected Members computeValue(Class<?> type) {
          return new Members(copies.lookUpIn(type));
        }
      };

  public NettyDatagrams(Lifecycle lifecycle, NettyCopies copies) {
    this.lifecycle = lifecycle;
    this.copies = copies;
  }

  @Override
  public void bound(Object socket, int fd) {
    if (copies.isHooked(socket)) {
      lifecycle.bound(fd, SocketTable.NETTY);
    }
  }

  @Override
  public boolean diverts(Object socket, int fd) {
    SocketTable.Socket known = copies.find(fd, socket.getClass());
    if (known == null && lifecycle.isActive() && copies.isHooked(socket)) {
      lifecycle.unobservable("Netty sockets that send before they are bound or connected");
    }
    return known != null && known.port() != null && calling.get() == null;
  }

  @Override
  public int sendTo(
      Object socket,
      int fd,
      @Nullable ByteBuffer buffer,
      long address,
      int from,
      int to,
      InetAddress host,
      int port)
      throws IOException {
    DatagramPort own = portOf(fd);
    DatagramPort.Side side = own.outbound();
    side.peer.set(host, port);
    side.buffers.add(
        to < 0 ? address : startOf(buffer, address) + from, to < 0 ? from : to - from, to < 0);
    Class<?>[] type = {long.class, int.class, int.class, InetAddress.class, int.class};
    return Math.max(
        0,
        own.send(
            (at, count) -> {
              int sent =
                  (int)
                      requireNonNull(call(socket, "sendToAddress", type, at, 0, count, host, port));
              return sent == 0 && count > 0 ? WOULD_BLOCK : sent;
            }));
  }

  @Override
  public @Nullable Object receiveFrom(
      Object socket, int fd, @Nullable ByteBuffer buffer, long address, int from, int to)
      throws IOException {
    DatagramPort port = portOf(fd);
    DatagramPort.Side side = port.inbound();
    side.buffers.add(startOf(buffer, address) + from, to - from);
    @Nullable Object[] source = {null};
    int count =
        port.receive(
            (at, room) -> {
              source[0] =
                  call(
                      socket,
                      "recvFromAddress",
                      new Class<?>[] {long.class, int.class, int.class},
                      at,
                      0,
                      room);
              if (!(source[0] instanceof InetSocketAddress sender)) {
                return WOULD_BLOCK;
              }
              side.peer.set(sender.getAddress(), sender.getPort());
              return (int) get(sender, "receivedAmount");
            });
    if (source[0] != null) {
      set(source[0], "receivedAmount", count);
    }
    return source[0];
  }

  @Override
  public int sendMany(Object socket, int fd, Object[] packets, int first, int count)
      throws IOException {
    DatagramPort port = portOf(fd);
    int sent = 0;
    try {
      while (sent < count && sendOne(socket, port, packets, first + sent)) {
        sent++;
      }
    } catch (IOException e) {
      // As the kernel does, report the datagrams that went out, and fail the next call.
      if (sent == 0) {
        throw e;
      }
    }
    return sent;
  }

  // One at a time, since an error after the first would otherwise be lost. Netty asks again until
  // none is left.
  @Override
  public int receiveMany(Object socket, int fd, Object[] packets, int first, int count)
      throws IOException {
    Class<?>[] type = {packets.getClass(), int.class, int.class};
    return receive(
                portOf(fd),
                packets[first],
                () -> (int) requireNonNull(call(socket, "recvmmsg", type, packets, first, 1)) > 0)
            < 0
        ? 0
        : 1;
  }

  @Override
  public int receiveOne(Object socket, int fd, Object packet) throws IOException {
    Class<?>[] type = {packet.getClass()};
    // An empty datagram also gives 0, but it has a sender.
    return Math.max(
        0,
        receive(
            portOf(fd),
            packet,
            () ->
                (int) requireNonNull(call(socket, "recvmsg", type, packet)) > 0
                    || (int) get(packet, "senderPort") > 0));
  }

  private interface PacketCall {
    /** Returns whether a datagram was moved. */
    boolean run() throws IOException;
  }

  private boolean sendOne(Object socket, DatagramPort port, Object[] packets, int index)
      throws IOException {
    Object packet = packets[index];
    DatagramPort.Side side = port.outbound();
    side.buffers.add((long) get(packet, "memoryAddress"), (int) get(packet, "count"), true);
    readPeer(packet, "recipient", side.peer);
    Class<?>[] type = {packets.getClass(), int.class, int.class};
    PacketCall send =
        () -> (int) requireNonNull(call(socket, "sendmmsg", type, packets, index, 1)) > 0;
    int segmentBytes = segmentBytesOf(packet);
    if (segmentBytes <= 0) {
      return port.send(
              (at, length) -> withMemory(packet, at, length, send) < 0 ? WOULD_BLOCK : length)
          >= 0;
    }
    boolean sent = send.run();
    while (sent && side.buffers.remaining() > 0) {
      port.sentUnstamped((int) Math.min(segmentBytes, side.buffers.remaining()));
    }
    return sent;
  }

  private int receive(DatagramPort port, Object packet, PacketCall call) throws IOException {
    DatagramPort.Side side = port.inbound();
    side.buffers.add((long) get(packet, "memoryAddress"), (int) get(packet, "count"), true);
    int count =
        port.receive(
            (at, room) -> {
              int length = withMemory(packet, at, room, call);
              if (length >= 0) {
                readPeer(packet, "sender", side.peer);
                side.segmentBytes = segmentBytesOf(packet);
              }
              return length;
            });
    if (count >= 0) {
      set(packet, "count", count);
    }
    if (count >= 0 && side.segmentBytes > 0) {
      set(packet, "segmentSize", side.segmentBytes);
    }
    return count;
  }

  /**
   * Makes a call with other memory in the packet, and returns the count that it left there, or a
   * status.
   */
  private int withMemory(Object packet, long address, int length, PacketCall call)
      throws IOException {
    Object hostsAddress = get(packet, "memoryAddress");
    Object hostsCount = get(packet, "count");
    long iovec = Scratch.take();
    try {
      Memory.putWord(iovec, address);
      Memory.putWord(iovec + Memory.wordBytes(), length);
      set(packet, "memoryAddress", iovec);
      set(packet, "count", 1);
      return call.run() ? (int) get(packet, "count") : WOULD_BLOCK;
    } finally {
      set(packet, "memoryAddress", hostsAddress);
      set(packet, "count", hostsCount);
      Scratch.give(iovec);
    }
  }

  /**
   * Old releases have one address in a packet, and later ones two. With none set, the socket is
   * connected.
   */
  private void readPeer(Object packet, String which, Peer peer) {
    boolean two = members.get(packet.getClass()).has(which + "Addr");
    int length = (int) get(packet, two ? which + "AddrLen" : "addrLen");
    if (length > 0) {
      peer.set(
          (byte[]) get(packet, two ? which + "Addr" : "addr"),
          length,
          (int) get(packet, two ? which + "Port" : "port"));
    }
  }

  private int segmentBytesOf(Object packet) {
    return members.get(packet.getClass()).has("segmentSize") ? (int) get(packet, "segmentSize") : 0;
  }

  private DatagramPort portOf(int fd) {
    return requireNonNull(requireNonNull(lifecycle.find(fd, SocketTable.NETTY)).port());
  }

  private static long startOf(@Nullable ByteBuffer buffer, long address) {
    return buffer == null ? address : Memory.addressOf(buffer);
  }

  private @Nullable Object call(Object socket, String name, Class<?>[] type, Object... arguments)
      throws IOException {
    calling.set(true);
    try {
      return JdkNatives.invoke(
          members.get(socket.getClass()).method(name, type).bindTo(socket), arguments);
    } finally {
      calling.remove();
    }
  }

  private Object get(Object holder, String name) {
    return members.get(holder.getClass()).get(holder, name);
  }

  private void set(Object holder, String name, Object value) {
    members.get(holder.getClass()).set(holder, name, value);
  }
}
