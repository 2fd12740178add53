package dev.overhear.internal.it.programs;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Makes one gRPC call to itself. */
public final class GrpcCall {
  private GrpcCall() {}

  public static void main(String[] arguments) throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    System.out.println(
        Protocols.callGrpc(new InetSocketAddress(loopback, Protocols.serveGrpc(loopback))));
    System.exit(0);
  }
}
