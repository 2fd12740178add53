package dev.overhear.internal.it.programs;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Echoes each request's body in chunks, until its input ends. */
public final class WebService {
  private WebService() {}

  public static void main(String[] arguments) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            byte[] body = exchange.getRequestBody().readAllBytes();
            if (exchange.getRequestMethod().equals("HEAD")) {
              exchange.getResponseHeaders().add("Content-Length", "5");
              exchange.sendResponseHeaders(200, -1);
            } else {
              exchange.sendResponseHeaders(201, 0);
              exchange.getResponseBody().write(body);
            }
          }
        });
    server.start();
    System.out.println("port " + server.getAddress().getPort());
    System.in.read();
    server.stop(0);
  }
}
