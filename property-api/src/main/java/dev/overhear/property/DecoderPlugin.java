package dev.overhear.property;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * Turns the bytes of a message into a type and fields, for the channels whose {@code decoder} is
 * its name. A plugin jar names its implementations, one a line, in {@code
 * META-INF/services/dev.overhear.property.DecoderPlugin}. All calls come from one thread.
 */
public interface DecoderPlugin {
  /**
   * A decoded message.
   *
   * @param fields each is null, a boolean, a number, a string, an enum, a byte array, or a list or
   *     map of those
   */
  record Message(String type, Map<String, ?> fields) {}

  /** What configs call it. */
  String name();

  /**
   * Takes one message, without what its framing added. Whatever it throws makes that message
   * undecoded.
   */
  Message decode(ByteBuffer payload) throws IOException;
}
