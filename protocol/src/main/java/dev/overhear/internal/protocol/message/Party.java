package dev.overhear.internal.protocol.message;

import java.nio.ByteBuffer;
import java.util.List;

/** A node at one end of a link, as fault rules name it. */
public record Party(String node, String role) {
  /** An end that no agent has confirmed. No name matches it. */
  public static final Party UNKNOWN = new Party("", "");

  /** The same, where an agent may be there but could not be asked. */
  public static final Party UNASKED = new Party("", "?");

  /** Whether one of the words is its name or its role. No words at all stand for anyone. */
  public boolean isAmong(List<String> words) {
    return words.isEmpty() || (!node.isEmpty() && (words.contains(node) || words.contains(role)));
  }

  void write(ByteBuffer out) {
    Wire.putString(out, node);
    Wire.putString(out, role);
  }

  static Party read(ByteBuffer in) {
    return new Party(Wire.getString(in), Wire.getString(in));
  }
}
