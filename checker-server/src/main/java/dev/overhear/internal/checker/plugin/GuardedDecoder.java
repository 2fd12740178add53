package dev.overhear.internal.checker.plugin;

import static java.util.Objects.requireNonNull;

import dev.overhear.internal.checker.text.PluginFault;
import dev.overhear.property.DecoderPlugin;
import java.nio.ByteBuffer;

/**
 * A plugin's decoder that cannot hold up checking: once it has hung, its messages are undecoded.
 */
public final class GuardedDecoder implements DecoderPlugin {
  private final String name;
  private final DecoderPlugin decoder;
  private final PluginThread thread = new PluginThread();

  public GuardedDecoder(String name, DecoderPlugin decoder) {
    this.name = name;
    this.decoder = decoder;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Message decode(ByteBuffer payload) {
    return thread
        .call(() -> attempt(payload))
        .orElseThrow(() -> new PluginFault.Described(subject() + " " + thread.hang()));
  }

  private Message attempt(ByteBuffer payload) {
    try {
      return requireNonNull(decoder.decode(payload), "the message");
    } catch (Throwable e) {
      throw new PluginFault.Described(PluginFault.describe(subject(), e));
    }
  }

  private String subject() {
    return "the decoder " + decoder.getClass().getName();
  }
}
