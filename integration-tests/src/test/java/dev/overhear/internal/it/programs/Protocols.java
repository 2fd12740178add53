package dev.overhear.internal.it.programs;

import com.sun.net.httpserver.HttpServer;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSocketFactory;

/** The cases of {@link Edges} in which a library moves the bytes. Each echoes a payload. */
final class Protocols {
  private static final byte[] PAYLOAD = new byte[200_000];

  private static final MethodDescriptor.Marshaller<InputStream> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(InputStream value) {
          return value;
        }

        @Override
        public InputStream parse(InputStream stream) {
          try {
            return new ByteArrayInputStream(stream.readAllBytes());
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };
  private static final MethodDescriptor<InputStream, InputStream> ECHO =
      MethodDescriptor.newBuilder(BYTES, BYTES)
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("test/echo")
          .build();

  private Protocols() {}

  static void define(
      String keyStore,
      InetAddress address,
      BiConsumer<String, Callable<Integer>> servers,
      BiConsumer<String, Edges.Client> clients) {
    new Random(1).nextBytes(PAYLOAD);
    // Set in main, so an agent that had read the stores earlier would make TLS fail.
    for (String store : List.of("keyStore", "trustStore")) {
      System.setProperty("javax.net.ssl." + store, keyStore);
      System.setProperty("javax.net.ssl." + store + "Password", "password");
    }
    servers.accept(
        "tls",
        () ->
            Edges.listen(
                SSLServerSocketFactory.getDefault().createServerSocket(0, 0, address),
                client ->
                    client
                        .getOutputStream()
                        .write(client.getInputStream().readNBytes(PAYLOAD.length))));
    clients.accept(
        "tls",
        server ->
            echoOver(
                SSLSocketFactory.getDefault().createSocket(server.getAddress(), server.getPort())));
    servers.accept("http", () -> serveHttp(address));
    clients.accept("http", Protocols::callHttp);
    servers.accept("grpc", () -> serveGrpc(address));
    clients.accept("grpc", Protocols::callGrpc);
    if (System.getProperty("os.name").equals("Linux")) {
      servers.accept("splice", () -> serveBySplicing(address));
      clients.accept(
          "splice", server -> echoOver(new Socket(server.getAddress(), server.getPort())));
    }
  }

  private static String echoOver(Socket socket) throws Exception {
    Threads.start(() -> socket.getOutputStream().write(PAYLOAD));
    return verdictOn(socket.getInputStream().readNBytes(PAYLOAD.length));
  }

  private static String verdictOn(byte[] echo) {
    return Arrays.equals(echo, PAYLOAD) ? "echoed" : "other bytes";
  }

  private static int serveHttp(InetAddress address) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress(address, 0), 0);
    server.createContext(
        "/",
        exchange -> {
          byte[] body = exchange.getRequestBody().readAllBytes();
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    return server.getAddress().getPort();
  }

  private static String callHttp(InetSocketAddress server) throws Exception {
    URI uri =
        new URI(
            "http", null, server.getAddress().getHostAddress(), server.getPort(), "/", null, null);
    HttpRequest request =
        HttpRequest.newBuilder(uri).POST(HttpRequest.BodyPublishers.ofByteArray(PAYLOAD)).build();
    return verdictOn(
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofByteArray()).body());
  }

  static int serveGrpc(InetAddress address) throws IOException {
    ServerCalls.UnaryMethod<InputStream, InputStream> echo =
        (request, response) -> {
          response.onNext(request);
          response.onCompleted();
        };
    ServerServiceDefinition service =
        ServerServiceDefinition.builder("test")
            .addMethod(ECHO, ServerCalls.asyncUnaryCall(echo))
            .build();
    return NettyServerBuilder.forAddress(new InetSocketAddress(address, 0))
        .addService(service)
        .build()
        .start()
        .getPort();
  }

  static String callGrpc(InetSocketAddress server) throws IOException {
    ManagedChannel channel = NettyChannelBuilder.forAddress(server).usePlaintext().build();
    return verdictOn(
        ClientCalls.blockingUnaryCall(
                channel, ECHO, CallOptions.DEFAULT, new ByteArrayInputStream(PAYLOAD))
            .readAllBytes());
  }

  @SuppressWarnings("deprecation")
  private static int serveBySplicing(InetAddress address) throws InterruptedException {
    Channel server =
        new ServerBootstrap()
            .group(new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory()))
            .channel(EpollServerSocketChannel.class)
            .childHandler(
                new ChannelInboundHandlerAdapter() {
                  @Override
                  public void channelActive(ChannelHandlerContext context) {
                    EpollSocketChannel channel = (EpollSocketChannel) context.channel();
                    channel.spliceTo(channel, Integer.MAX_VALUE);
                  }
                })
            .bind(address, 0)
            .sync()
            .channel();
    return ((InetSocketAddress) server.localAddress()).getPort();
  }
}
