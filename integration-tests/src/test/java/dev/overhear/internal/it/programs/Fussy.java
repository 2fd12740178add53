package dev.overhear.internal.it.programs;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringIoHandler;
import io.netty.channel.uring.IoUringServerSocketChannel;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.Pipe;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.LogManager;

/**
 * Programs that an agent could easily disturb. The argument says which. Each ends by talking to
 * itself.
 */
public final class Fussy {
  /** It takes effect only if nothing has used logging before. */
  public static final class OwnLogManager extends LogManager {}

  private Fussy() {}

  public static void main(String[] arguments) throws Exception {
    switch (arguments[0]) {
      case "settings" -> makeEarlySettings(arguments[1]);
      case "class-loading" -> loadClassesInParallel();
      case "strict-loader" -> useNettyInAStrictLoader(arguments[1]);
      case "libraries" -> showLibraries();
      case "pipes" -> useOtherDescriptors(arguments[1]);
      case "virtual-threads" -> useVirtualThreads();
      case "rebinding" -> rebindAndReconnect();
      case "io-uring" -> echoOverIoUring();
      default -> throw new IllegalArgumentException(arguments[0]);
    }
    talkToItself();
    System.exit(0);
  }

  static void talkToItself() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
        Socket client = new Socket(server.getInetAddress(), server.getLocalPort());
        Socket accepted = server.accept()) {
      client.getOutputStream().write("hello\n".getBytes(UTF_8));
      System.out.print(new String(accepted.getInputStream().readNBytes(6), UTF_8));
    }
  }

  private static void makeEarlySettings(String hostsFile) throws IOException {
    System.setProperty("java.util.logging.manager", OwnLogManager.class.getName());
    System.setProperty("java.net.preferIPv4Stack", "true");
    System.setProperty("jdk.net.hosts.file", hostsFile);
    System.out.println(LogManager.getLogManager().getClass().getSimpleName());
    System.out.println(InetAddress.getByName("only-in-the-file.test"));
    try (ServerSocketChannel channel = ServerSocketChannel.open().bind(null)) {
      System.out.println(
          ((InetSocketAddress) channel.getLocalAddress()).getAddress().getClass().getSimpleName());
    }
  }

  private static void loadClassesInParallel() throws Exception {
    List<Future<?>> tasks = new ArrayList<>();
    for (String name :
        List.of(
            "io.netty.channel.unix.Socket",
            "io.netty.channel.epoll.LinuxSocket",
            "java.util.concurrent.ConcurrentSkipListMap",
            "java.net.MulticastSocket")) {
      tasks.add(
          Threads.start(
              () -> Class.forName(name, false, Fussy.class.getClassLoader()).getDeclaredMethods()));
      tasks.add(
          Threads.start(() -> new ServerSocket(0, 0, InetAddress.getLoopbackAddress()).close()));
    }
    for (Future<?> task : tasks) {
      task.get();
    }
  }

  /**
   * The loader has its own copy of everything, and delegates {@code java.*} and the JDK's other
   * packages alone.
   */
  private static void useNettyInAStrictLoader(String style) throws Exception {
    List<URL> path = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      path.add(Path.of(entry).toUri().toURL());
    }
    ClassLoader javaOnly =
        new ClassLoader(null) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.matches("(javax?|jdk|sun)\\..*")) {
              throw new ClassNotFoundException(name);
            }
            return getPlatformClassLoader().loadClass(name);
          }
        };
    new URLClassLoader(path.toArray(URL[]::new), javaOnly)
        .loadClass(Matrix.class.getName())
        .getMethod("callItself", String.class)
        .invoke(null, style);
  }

  private static void showLibraries() throws Exception {
    for (String name :
        List.of(
            "net.bytebuddy.jar.asm.ClassReader",
            "org.objectweb.asm.ClassReader",
            "com.fasterxml.jackson.core.JsonParser",
            "io.netty.channel.Channel")) {
      System.out.println(Class.forName(name).getProtectionDomain().getCodeSource().getLocation());
    }
    Matrix.callItself("netty-nio");
  }

  private static void useOtherDescriptors(String socketFile) throws IOException {
    talkToItself();
    Pipe pipe = Pipe.open();
    pipe.sink().write(UTF_8.encode("pipe"));
    System.out.println(pipe.source().read(ByteBuffer.allocate(99)));
    try (ServerSocketChannel server =
            ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(socketFile));
        SocketChannel client = SocketChannel.open(server.getLocalAddress())) {
      client.write(UTF_8.encode("unix"));
      System.out.println(server.accept().read(ByteBuffer.allocate(99)));
    }
    Files.delete(Path.of(socketFile));
  }

  /** The threads all exist at once, and a few hundred at a time have a connection. */
  private static void useVirtualThreads() throws Exception {
    ServerSocket server = new ServerSocket(0, 1_000, InetAddress.getLoopbackAddress());
    Threads.start(
        () -> {
          while (true) {
            Socket client = server.accept();
            Threads.start(
                () -> {
                  client.getOutputStream().write(client.getInputStream().readNBytes(2));
                  client.close();
                });
          }
        });
    Semaphore permits = new Semaphore(300);
    AtomicInteger echoed = new AtomicInteger();
    List<Future<?>> clients = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      clients.add(
          Threads.start(
              () -> {
                permits.acquire();
                try (Socket socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
                  socket.getOutputStream().write("x\n".getBytes(UTF_8));
                  echoed.addAndGet(
                      Arrays.equals(socket.getInputStream().readAllBytes(), "x\n".getBytes(UTF_8))
                          ? 1
                          : 0);
                }
                permits.release();
              }));
    }
    for (Future<?> client : clients) {
      client.get();
    }
    System.out.println(echoed);
  }

  private static void rebindAndReconnect() throws IOException {
    InetSocketAddress any = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    DatagramChannel sender = DatagramChannel.open().bind(any);
    DatagramChannel receiver = DatagramChannel.open().bind(any);
    SocketAddress address = receiver.getLocalAddress();
    for (String word : List.of("one", "two", "three")) {
      if (word.equals("two")) {
        receiver.close();
        receiver = DatagramChannel.open().bind(address);
      } else if (word.equals("three")) {
        DatagramChannel.open().send(UTF_8.encode("thrown away by the connect"), address);
        receiver.connect(sender.getLocalAddress());
      }
      sender.send(UTF_8.encode(word), address);
      ByteBuffer room = ByteBuffer.allocate(99);
      if (receiver.isConnected() ? receiver.read(room) > 0 : receiver.receive(room) != null) {
        System.out.println(UTF_8.decode(room.flip()));
      }
    }
  }

  private static void echoOverIoUring() throws Exception {
    if (!IoUring.isAvailable()) {
      System.out.println("no io_uring");
      return;
    }
    Channel server =
        new ServerBootstrap()
            .group(new MultiThreadIoEventLoopGroup(1, IoUringIoHandler.newFactory()))
            .channel(IoUringServerSocketChannel.class)
            .childHandler(
                new ChannelInboundHandlerAdapter() {
                  @Override
                  public void channelRead(ChannelHandlerContext context, Object bytes) {
                    context
                        .writeAndFlush(
                            Unpooled.copiedBuffer(ByteBufUtil.hexDump((ByteBuf) bytes), UTF_8))
                        .addListener(ChannelFutureListener.CLOSE);
                  }
                })
            .bind(InetAddress.getLoopbackAddress(), 0)
            .sync()
            .channel();
    try (Socket client = new Socket()) {
      client.connect(server.localAddress());
      client.getOutputStream().write("raw\n".getBytes(UTF_8));
      System.out.println(new String(client.getInputStream().readAllBytes(), UTF_8));
    }
  }
}
