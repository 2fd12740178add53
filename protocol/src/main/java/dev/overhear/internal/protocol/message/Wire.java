package dev.overhear.internal.protocol.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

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

  static void putStrings(ByteBuffer out, List<String> texts) {
    out.putInt(texts.size());
    for (String text : texts) {
      putString(out, text);
    }
  }

  static List<String> getStrings(ByteBuffer in) {
    List<String> texts = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      texts.add(getString(in));
    }
    return texts;
  }

  static void putAddress(ByteBuffer out, InetSocketAddress address) {
    putBytes(out, address.getAddress().getAddress());
    out.putChar((char) address.getPort());
  }

  static InetSocketAddress getAddress(ByteBuffer in) {
    return Addresses.of(getBytes(in), in.getChar());
  }

  static void putAddresses(ByteBuffer out, List<InetSocketAddress> addresses) {
    out.putInt(addresses.size());
    for (InetSocketAddress address : addresses) {
      putAddress(out, address);
    }
  }

  static List<InetSocketAddress> getAddresses(ByteBuffer in) {
    List<InetSocketAddress> addresses = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      addresses.add(getAddress(in));
    }
    return addresses;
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
