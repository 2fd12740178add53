package dev.overhear.internal.protocol.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/** Encodes the values that several messages share. */
final class Wire {
  private Wire() {}

  static void putBoolean(ByteBuffer out, boolean value) {
    out.put((byte) (value ? 1 : 0));
  }

  static boolean getBoolean(ByteBuffer in) {
    return in.get() != 0;
  }

  static void putString(ByteBuffer out, String text) {
    putBytes(out, text.getBytes(UTF_8));
  }

  static String getString(ByteBuffer in) {
    return new String(getBytes(in), UTF_8);
  }

  static void putAddress(ByteBuffer out, InetSocketAddress address) {
    putBytes(out, address.getAddress().getAddress());
    out.putChar((char) address.getPort());
  }

  static InetSocketAddress getAddress(ByteBuffer in) {
    try {
      return new InetSocketAddress(InetAddress.getByAddress(getBytes(in)), in.getChar());
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException("an address is neither IPv4 nor IPv6", e);
    }
  }

  private static void putBytes(ByteBuffer out, byte[] bytes) {
    out.putChar((char) bytes.length).put(bytes);
  }

  private static byte[] getBytes(ByteBuffer in) {
    byte[] bytes = new byte[in.getChar()];
    in.get(bytes);
    return bytes;
  }
}
