package dev.overhear.internal.checker.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.overhear.internal.checker.text.Words;
import dev.overhear.internal.protocol.message.Framing;
import dev.overhear.internal.protocol.message.Traffic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * A message without what its framing added.
 *
 * @param header what came before its length
 * @param cutBytes how much of its end stayed in the JVM
 */
@SuppressWarnings("ArrayRecordComponent") // Handed along once, and never compared.
record Payload(byte[] header, byte[] bytes, long cutBytes) {
  private static final byte[] NONE = {};

  static Payload of(Traffic traffic, Framing framing) {
    ByteBuffer message = traffic.message();
    byte[] content = new byte[message.remaining()];
    message.get(content);
    long cutBytes = traffic.size() - content.length;
    boolean datagram = traffic.is(Traffic.DATAGRAM);
    if (traffic.is(Traffic.BINARY | Traffic.HTTP | Traffic.RESP)
        || (datagram && isBinary(content))) {
      return new Payload(NONE, content, cutBytes);
    } else if (framing instanceof Framing.LengthPrefixed prefix && !datagram) {
      int lengthAt = Math.min(prefix.offset(), content.length);
      int start = Math.min(content.length, lengthAt + sizeOfLength(prefix, content));
      return new Payload(
          Arrays.copyOf(content, lengthAt),
          Arrays.copyOfRange(content, start, content.length),
          cutBytes);
    }
    int end = content.length;
    if (cutBytes == 0 && (framing == Framing.Plain.LINES || framing == Framing.Plain.GUESSED)) {
      end -= end > 0 && content[end - 1] == '\n' ? 1 : 0;
      end -= end > 0 && content[end - 1] == '\r' ? 1 : 0;
    } else if (cutBytes == 0
        && framing instanceof Framing.Delimiter delimiter
        && !traffic.is(Traffic.AT_END | Traffic.DATAGRAM)) {
      end = Math.max(0, end - delimiter.width());
    }
    return new Payload(NONE, Arrays.copyOf(content, end), cutBytes);
  }

  static boolean isBinary(byte[] bytes) {
    int plain = 0;
    while (plain < bytes.length && bytes[plain] >= ' ') {
      plain++;
    }
    return plain < bytes.length
        && new String(bytes, UTF_8)
            .chars()
            .anyMatch(
                next ->
                    next == '\ufffd'
                        || (next < ' ' && next != '\t' && next != '\r' && next != '\n'));
  }

  /** The bytes as text, or if they are none as hex digits. */
  static String readable(byte[] bytes) {
    return isBinary(bytes) ? HexFormat.of().formatHex(bytes) : new String(bytes, UTF_8);
  }

  /** Returns 0 if it is all blank. */
  int firstNonBlank() {
    for (byte next : bytes) {
      if (next > ' ' || !Character.isWhitespace(next)) {
        return next == 0 ? 1 : next;
      }
    }
    return 0;
  }

  Decoded tooLong() {
    return Decoded.failed(
        "it is " + Words.count(cutBytes, "byte") + " longer than the content-limit");
  }

  private static int sizeOfLength(Framing.LengthPrefixed prefix, byte[] content) {
    int size = Math.max(1, prefix.size());
    while (prefix.size() == Framing.LengthPrefixed.VARINT
        && prefix.offset() + size <= content.length
        && content[prefix.offset() + size - 1] < 0) {
      size++;
    }
    return size;
  }
}
